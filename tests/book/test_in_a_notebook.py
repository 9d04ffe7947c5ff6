"""What the chapters show as widgets in a notebook, where a page has a picture."""

import pytest

import knaplit as kl
from knaplit._teaching.stepper import Stepper
from knaplit._teaching.steps.stories import STORIES
from knaplit._teaching.welcome import BudgetSlider

WIDGET = "application/vnd.jupyter.widget-view+json"


@pytest.fixture(autouse=True)
def _in_a_notebook(monkeypatch):
    monkeypatch.delenv("KNAPLIT_STATIC", raising=False)


@pytest.mark.parametrize("name", STORIES)
def test_every_stepper_is_a_widget(name):
    preset = next(iter(STORIES[name].form.presets.values()))
    assert WIDGET in Stepper(name, *preset.case)._repr_mimebundle_()


def test_the_welcome_slider_is_a_widget():
    slider = BudgetSlider(kl.read(kl.example_path()), range(600, 955, 5), 775)
    assert WIDGET in slider._repr_mimebundle_()
