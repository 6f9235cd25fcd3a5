title: Temporal networks with node-specific memory
author: the replication's contributors
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [_build, lab, marking, ".*", "**.ipynb_checkpoints"]

# The extension in book/_ext runs each notebook through papermill, and caches the result.
execute:
  execute_notebooks: "off"

bibtex_bibfiles: [book/references.bib]

parse:
  myst_enable_extensions: [colon_fence, dollarmath]

sphinx:
  local_extensions:
    pages: book/_ext
    links: book/_ext
  config:
    # The whole list, because Jupyter Book's own has sphinx_thebe, whose script fails on every page.
    extensions:
      - sphinx_togglebutton
      - sphinx_copybutton
      - myst_nb
      - jupyter_book
      - sphinx_comments
      - sphinx_external_toc
      - sphinx_design
      - sphinx_book_theme
      - sphinx.ext.autodoc
      - sphinx.ext.napoleon
      - sphinx_exercise
      - sphinx-mathjax-offline
      - pages
      - links
      - sphinxcontrib.bibtex
    nb_custom_formats:
      .py: [nbformat.reads, { as_version: 4 }]
    nb_merge_streams: true
    nb_render_markdown_format: myst
    myst_heading_anchors: 2
    autodoc_member_order: bysource
    autodoc_typehints: none
    bibtex_reference_style: author_year
    napoleon_use_rtype: false
    html_static_path: [book/_static]
    html_css_files: [book.css, tables.css]
    html_js_files: [tables.js]
    html_copy_source: false
    html_theme_options:
      use_download_button: false
      home_page_in_toc: true
      navigation_with_keys: false
