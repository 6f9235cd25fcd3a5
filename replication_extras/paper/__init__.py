"""The paper's tables, figures and claims. The API reference lists the names that stay."""
