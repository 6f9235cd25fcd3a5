format: jb-book
root: book/intro
parts:
  - caption: The paper
    numbered: 1
    chapters:
      - file: notebooks/01_maximum_entropy
      - file: notebooks/02_trajectories
      - file: notebooks/03_ising
      - file: notebooks/04_closed_forms
      - file: notebooks/05_stochastic_matrices
      - file: notebooks/06_breaks
      - file: notebooks/07_application
  - caption: Beyond the paper
    numbered: 1
    chapters:
      - file: notebooks/08_chance
      - file: notebooks/09_model_choice
      - file: notebooks/10_uncertainty
      - file: notebooks/11_friendship
      - file: notebooks/12_other_networks
  - caption: Results
    chapters:
      - file: book/report
      - file: book/errata
      - file: book/conventions
  - caption: Guides
    chapters:
      - file: book/running
      - file: book/your_data
      - file: book/teaching
      - file: book/performance
      - file: book/developing
  - caption: Reference
    chapters:
      - file: book/formats
      - file: book/results
      - file: book/error_rates
      - file: book/symbols
      - file: book/api
      - file: book/data
      - file: book/bibliography
