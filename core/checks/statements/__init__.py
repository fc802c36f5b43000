"""The paper's statements as measured inequalities, a module for each step of the proof."""
