from hypothesis import strategies as st

_PIECES = [
    b"",
    b"\x00",
    b"\xff",
    b'"',
    b",",
    b";",
    b"\t",
    b"\n",
    b"-",
    b"0",
    b"e999",
    b"e-320",
    b"null",
    b"[",
    b"{}",
    b"NaN",
    b"\\ud800",
    b"%",
]


@st.composite
def mutated(draw, originals):
    """One of the originals with a few spans replaced."""
    data = draw(st.sampled_from(originals))
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.randoms(use_true_random=True)).randint(0, len(data))
        end = start + draw(st.sampled_from([0, 1, 1, 3, 12, 10**6]))
        data = data[:start] + draw(st.sampled_from(_PIECES) | st.binary(max_size=4)) + data[end:]
    return data
