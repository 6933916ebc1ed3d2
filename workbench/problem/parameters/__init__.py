"""What the fit varies, and how every molecule's integrals follow from that."""
