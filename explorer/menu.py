"""The pages, by their paths in the address. Paths are released, so they never change."""

from pwcc.explorer.stage_pictures import STAGES

OVERVIEW, ARTICLE = "", "why"
STRIP = {OVERVIEW: "Overview"} | {stage.key: stage.title for stage in STAGES}
MENU = {
    "Stages": STRIP,
    "Learn": {ARTICLE: "Why it works", "lessons": "Exercises"},
    "Analyse": {
        "proof": "The proof, checked",
        "theory": "Theory against practice",
        "compare": "Compare runs",
        "baselines": "Baselines",
        "hunt": "Hunt and shrink",
    },
    "Your data": {"import_data": "Import", "edit": "Edit", "share": "Share and export"},
}
TITLES = {page: title for pages in MENU.values() for page, title in pages.items()}
# The pages that have a presenter's view, in the order of the slides.
PRESENTABLE = (ARTICLE, *STRIP, *MENU["Analyse"])
THEORY_VIEWS = {
    "constants": "The constants",
    "mixing": "Walk length t",
    "kappa": "Factor κ",
    "order": "Order r",
    "map": "Map of ε and t",
    "beta": "Sweep of β",
}
