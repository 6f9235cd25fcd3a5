"""The paper's tables, figures and claims. It serves the book and is not a stable interface."""
