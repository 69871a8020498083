"""Specs, and the parameters that they set."""

import enum
import functools
import pickle
from typing import Literal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tornpaper as tp
from tornpaper import _spec


class Shade(enum.Enum):
    DARK = "dark"
    LIGHT = "light"


class Everything(tp.Pilot):
    count: int = 0
    share: float = 0.5
    flag: bool = False
    label: str = "x"
    sizes: tuple[int, ...] = ()
    labels: tuple[str, ...] = ()
    base: Literal[2, 4] = 2
    shade: Shade = Shade.DARK
    later: int | None = None

    def sequence(self, length, stream):
        return stream.bits(length)

    @functools.cached_property
    def table(self):
        return np.arange(4)


def read(spec):
    return Everything(**_spec.parse(spec)[1])


def scheme(spec, **parameters):
    return tp.component("scheme", spec, **parameters)


everything = st.builds(
    Everything,
    count=st.integers(),
    share=st.floats(allow_nan=False, allow_infinity=False),
    flag=st.booleans(),
    label=st.text(min_size=1) | st.sampled_from(["a,b=c", "1/2", "true", " 7", "%20", "2^3"]),
    sizes=st.lists(st.integers(), max_size=4).map(tuple),
    labels=st.lists(st.text(min_size=1), max_size=3).map(tuple),
    base=st.sampled_from([2, 4]),
    shade=st.sampled_from(Shade),
    later=st.none() | st.integers(),
)


@given(everything)
def test_a_spec_reads_back(component):
    assert read(component.spec) == component


@given(everything, st.randoms())
def test_the_canonical_form_ignores_order_and_spaces(component, random):
    name, items = component.spec.split(":")
    items = items.split(",")
    keys = [item.partition("=")[0] for item in items]
    assert keys == sorted(keys)
    random.shuffle(items)
    assert read(f" {name} : {' , '.join(items).replace('=', ' = ')} ").spec == component.spec


@given(st.text() | st.text("ab:=,./^-1 %").map("interleaved:{}".format))
def test_any_text_is_a_scheme_or_an_input_error(text):
    try:
        found = scheme(text)
    except tp.InputError:
        return
    assert scheme(found.spec) == found


@pytest.mark.parametrize(
    ("spec", "canonical"),
    [
        ("torn-paper:alpha=.10", "torn-paper:alpha=0.1"),
        ("torn-paper:p=1e-3,p=1e-3", "torn-paper:p=0.001"),
        ("torn-paper:alpha=1.0", "torn-paper:alpha=1"),
        ("lost-pieces:p=0.5,loss=0.2", "lost-pieces:loss=0.2,p=0.5,threshold=0"),
    ],
)
def test_canonical_numbers(spec, canonical):
    assert tp.channel(spec).spec == canonical


def test_dotted_keys_reach_into_slots():
    found = scheme("successive:m=2^6,erasure.width=128,pilot=random")
    assert (found.m, found.erasure.width, found.pilot.name) == (64, 128, "random")
    assert "erasure=banded,erasure.width=128,m=64,pilot=random" in found.spec
    assert found.replace(**{"erasure.width": 64}).erasure.width == 64


def test_a_dotted_key_overrides_the_default_of_a_slot():
    class Narrow(type(scheme("successive"))):
        erasure: tp.Erasure = tp.slot("banded:width=64", "The erasure code.")

    assert Narrow().erasure.width == 64
    assert Narrow(**{"erasure.width": "128"}).erasure.width == 128
    assert Narrow(erasure="random-linear").erasure.spec == "random-linear"


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("local-aligment", "did you mean local-alignment"),
        ("zzz", "choose from .*successive"),
        ("rll", "rll is of the kind constraint"),
        ("local-alignment:betta=4", "no parameter 'betta'; did you mean beta"),
        ("successive:erasure.widht=64", "banded has no parameter 'widht'; did you mean width"),
        ("successive:erasur.width=64", "did you mean erasure.width"),
        ("successive:erasure=bandit", "did you mean banded"),
        ("interleaved:erasure.width=64", "needs the erasure to be named"),
        ("", "is not a spec"),
        ("m=4", "is not a spec"),
        ("successive:m", "not of the form key=value"),
        ("successive:m=4,,k=1", "not of the form key=value"),
        ("successive:m=four", "m=four is not valid"),
        ("successive:m=4.5", "m=4.5 is not valid"),
        ("successive:m=true", "m=true is not valid"),
        ("successive:m=1", "m=1 is not valid: it should be greater than or equal to 2"),
        ("successive:lane_k=1/x", "lane_k=x is not valid"),
        ("successive:m=4,m=8", "m is given twice, as 4 and as 8"),
        ("successive:k=5,lane_k=1/2", "k=5 contradicts lane_k"),
        ("local-alignment:beta=4,pilot.beta=5", "beta=4 contradicts pilot.beta=5"),
    ],
)
def test_a_bad_spec_names_its_cause(spec, message):
    with pytest.raises(tp.InputError, match=message):
        scheme(spec)


@pytest.mark.parametrize("value", ["nan", "inf", "-1", "0,1"])
def test_a_bad_number_is_refused(value):
    with pytest.raises(tp.InputError):
        tp.channel(f"torn-paper:alpha={value}")


def test_a_keyword_may_repeat_the_spec_but_not_contradict_it():
    assert scheme("successive:m=4", m=np.int64(4)).m == 4
    with pytest.raises(tp.InputError, match="m is given twice, as 4 and as 8"):
        scheme("successive:m=4", m=8)


def test_a_missing_parameter_comes_with_the_example():
    class Needy(Everything):
        example = "size=3"
        size: int

    with pytest.raises(tp.InputError, match="needs the parameter size, as in needy:size=3"):
        Needy()


def test_a_component_is_immutable_and_picklable():
    found = scheme("local-alignment:beta=4")
    with pytest.raises(ValueError, match="frozen"):
        found.m = 3
    assert {found: 1}[pickle.loads(pickle.dumps(found))] == 1
    assert found != found.replace(m=3)


def test_a_cached_table_is_no_parameter():
    used, other = Everything(), Everything()
    assert used.table is not other.table
    assert used == other
    assert used.replace(count=1).spec == Everything(count=1).spec == used.spec.replace("t=0", "t=1")


@pytest.mark.filterwarnings("ignore:Field name")
def test_an_annotated_name_is_explained():
    with pytest.raises(tp.InputError, match="leave out the annotation"):

        class Annotated(Everything):
            name: str = "annotated"
