# conda env create -f environment.yml
# The packages are those of pyproject.toml, at the versions in constraints.txt.
name: replication
channels:
  - conda-forge
dependencies:
  - python>=3.11,<3.16
  - pip
  - pip:
      - --constraint constraints.txt
      - --editable .[book,test,grade]
