"""The article's exercises. Every answer, and every number in an explanation, is computed from a run."""

from pwcc.explorer.lessons import atoms, cost, rounding, seeds, walk

LESSONS = {module.LESSON.key: module.LESSON for module in (cost, rounding, seeds, atoms, walk)}
