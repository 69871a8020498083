site_name: tornpaper
site_description: A research framework for torn-paper coding

nav:
  - Start: index.md
  - Guides:
      - comparing.md
      - choosing.md
      - experiments.md
      - files.md
      - plugins.md
  - Schemes and theory:
      - schemes.md
      - successive.md
      - short-codes.md
      - design.md
      - paper.md
      - theory.md
  - Measurements:
      - results.md
      - performance.md
  - Components: components/index.md  # the hook adds a page for each
  - Reference:
      - reference/api.md
      - reference/cli.md
      - reference/rates.md
      - reference/proofs.md
      - formats.md
  - architecture.md

hooks:
  - docs/_generate/hook.py

exclude_docs: |
  /_generate/
  /results/*.md

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false  # the default fonts come from the network
  logo: assets/logo.svg
  favicon: assets/logo.svg
  features:
    - content.code.copy
    - navigation.footer
    - navigation.sections
    - toc.follow
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
      primary: indigo
      toggle: { icon: material/weather-night, name: Switch to dark }
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      primary: indigo
      toggle: { icon: material/weather-sunny, name: Switch to light }

extra_css:
  - assets/katex/katex.min.css
  - assets/site.css

extra_javascript:
  - assets/katex/katex.min.js
  - assets/formulas.js

markdown_extensions:
  - admonition
  - attr_list
  - md_in_html
  - tables
  - toc: { permalink: true, toc_depth: 3 }
  - pymdownx.arithmatex: { generic: true }
  - pymdownx.details
  - pymdownx.highlight
  - pymdownx.snippets:
      base_path: [!relative $docs_dir, !relative $config_dir]
      check_paths: true
  - pymdownx.superfences

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [framework]
          options:
            extensions: [docs/_generate/docstrings.py]
            docstring_section_style: list
            filters: ["!^_"]
            heading_level: 3
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_root_full_path: false
            show_root_heading: true
            show_signature_annotations: true
            show_source: false
            signature_crossrefs: true
