"""Primitive polynomials over GF(2). Stored codes depend on them, so no library chooses them."""

# The least of each degree, read as a number: bit i is the coefficient of x^i.
PRIMITIVE = {
    polynomial.bit_length() - 1: polynomial
    for polynomial in (
        *(0x7, 0xB, 0x13, 0x25, 0x43, 0x83, 0x11D, 0x211, 0x409, 0x805, 0x1053, 0x201B, 0x402B),
        *(0x8003, 0x1002D, 0x20009, 0x40027, 0x80027, 0x100009, 0x200005, 0x400003, 0x800021),
        *(0x100001B, 0x2000009, 0x4000047),
    )
}
