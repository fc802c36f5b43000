"""Demo instances, each with what to look for and how it is made."""

from pwcc.demo_data.catalogue import DEFAULT_DEMO, DEMOS, Demo, load_demo

__all__ = ["DEFAULT_DEMO", "DEMOS", "Demo", "load_demo"]
