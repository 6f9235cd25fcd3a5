# conda env create -f environment.yml
# The packages are those of pyproject.toml, at the versions in constraints.txt.
name: replication
channels:
  - conda-forge
dependencies:
  - python>=3.11,<3.14
  - pip
  - pip:
      - --constraint constraints.txt
      - --editable .
      - beautifulsoup4
      - build
      - check-jsonschema
      - distributed
      - hatchling
      - hypothesis
      - ipykernel
      - jinja2>=3.1
      - joblib>=1.4
      - jupyter-book==1.0.4.post1
      - jupytext
      - matplotlib>=3.8.4
      - mpmath
      - mypy
      - networkx
      - numpy>=2.0.2
      - openpyxl>=3.1
      - oxlint
      - pandas>=2.2.3
      - papermill
      - playwright
      - pooch>=1.8
      - psutil
      - pyarrow
      - pypdf
      - pytest
      - pytest-xdist
      - rdata>=1.0
      - ruff
      - ruptures
      - scipy>=1.14.1
      - seaborn>=0.13
      - sphinx-book-theme==1.1.4
      - sphinx-exercise
      - sphinx-mathjax-offline==0.0.2
      - sympy
      - threadpoolctl>=3.5
      - tqdm>=4.66
      - tzdata
