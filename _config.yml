title: The Knapsack Function
author: The knaplit developers
copyright: "2026"
logo: book/_static/logo.svg
only_build_toc_files: true
exclude_patterns: [".*", "_build"]

execute:
  execute_notebooks: force
  timeout: 300
  stderr_output: error

bibtex_bibfiles: [book/references.bib]

parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath]

html:
  favicon: book/_static/logo.svg

sphinx:
  local_extensions:
    tools.book_site: .  # puts this folder on the import path
  config:
    # Jupyter Book's own list, less Thebe, which needs an outside server.
    extensions:
      - sphinx_togglebutton
      - sphinx_copybutton
      - myst_nb
      - jupyter_book
      - sphinx_comments
      - sphinx_external_toc
      - sphinx.ext.intersphinx
      - sphinx_design
      - sphinx_book_theme
      - sphinx_multitoc_numbering
      - sphinxcontrib.bibtex
      # Ours.
      - sphinx.ext.autodoc
      - sphinx.ext.napoleon
      - sphinx_proof
      - sphinx_exercise
      - sphinx-mathjax-offline
      - tools.book_site
      - tools.book_live
      - tools.book_run
    html_theme_options:
      logo: {text: The Knapsack Function, alt_text: ""}
      search_bar_text: Search this book
      home_page_in_toc: true
      use_download_button: true
      use_fullscreen_button: false
      navigation_with_keys: false  # The arrow keys belong to the steppers.
    # The docstrings give the types in words. Only the package's own classes can be linked.
    autodoc_typehints: none
    autodoc_member_order: bysource
    napoleon_use_param: false
    napoleon_use_rtype: false
    default_role: code
    numfig_format: {figure: "Figure %s"}
    nitpick_ignore_regex: [["py:class", "(?!knaplit\\.).*"]]
    # A page has no kernel, so it never shows a widget, nor loads their script.
    nb_ipywidgets_js: {}
    nb_mime_priority_overrides: [[html, "application/vnd.jupyter.widget-view+json", null]]
    bibtex_default_style: plain
    nb_merge_streams: true
    nb_render_markdown_format: myst  # Plain CommonMark has no tables.
    nb_execution_show_tb: true
    nb_code_prompt_show: "Show the code"
    nb_code_prompt_hide: "Hide the code"
