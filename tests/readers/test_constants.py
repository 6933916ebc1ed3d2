"""Each constant is read as what it is. The values are Huber & Herzberg's, of CH."""

from pytest import approx

from workbench.errors import Problems
from workbench.readers.sources import Source
from workbench.readers.tables.levels.table import read_levels
from workbench.readers.text.units import in_wavenumbers


def row_of(header, cells):
    text = f"molecule,state,Te (cm-1),{header}\nCH,B 2Sigma-,26044,{cells}\n"
    (row,) = read_levels(Source("t.csv", text.encode()), Problems(), [])
    return row


def test_columns_of_their_own():
    well = row_of("ΔG(1/2),B0,r0 (pm)", "1794.9,12.645,119.75").well
    assert (in_wavenumbers(well.delta_G), in_wavenumbers(well.B0), well.r0) == approx((1794.9, 12.645, 1.1975))


def test_square_brackets_mean_the_lowest_levels():
    row = row_of("ωe,Be,re", "[1794.9],[12.645],[1.1975]")
    assert row.r is None
    assert row.well == row_of("dG(1/2),B0,r0", "1794.9,12.645,1.1975").well


def test_an_estimate_is_no_measurement():
    well = row_of("ωe,ωexe", "(3145),72").well
    assert well.omega_e is None
    assert in_wavenumbers(well.omega_e_x_e) == approx(72)


def test_a_constant_is_good_to_its_last_digit_unless_it_has_an_uncertainty():
    errors = row_of("r (pm),we,A", "119.75,2250.1,-1.10(12)").uncertainties
    assert (errors["r"], in_wavenumbers(errors["omega_e"]), in_wavenumbers(errors["A"])) == approx((5e-5, 0.05, 0.12))
