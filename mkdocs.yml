# The manual as a site. Build it with .ci/site.
site_name: gpcons
site_description: Find, check and compare Boolean functions and S-boxes for ciphers
use_directory_urls: false
strict: true
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false
  features: [navigation.sections, navigation.footer, content.code.copy, search.highlight]

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: { permalink: true, toc_depth: 3 }

hooks: [.ci/site_reports.py]
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [python]
          options:
            extensions: [.ci/site_docstrings.py]
            docstring_style: null
            filters: ["!^_"]
            heading_level: 3
            separate_signature: true
            show_bases: false
            show_labels: false
            show_root_toc_entry: false
            show_source: false

nav:
  - Start:
      - index.md
      - install.md
      - tutorial.md
  - Functions and S-boxes:
      - functions.md
      - fields.md
      - finding.md
      - building.md
      - exporting.md
      - equivalence.md
      - sboxes.md
  - Constructions and experiments:
      - evolving.md
      - scoring.md
      - cookbook.md
      - encodings.md
      - simplifying.md
      - classes.md
      - proofs.md
      - studies.md
      - clusters.md
  - Python:
      - python.md
      - python-api.md
  - Results:
      - records.md
      - reproduction.md
      - performance.md
  - Methods:
      - methods/evolution.md
      - methods/finding.md
      - methods/simplifying.md
      - methods/equivalence.md
      - methods/proofs.md
      - methods/records.md
  - Reference:
      - glossary.md
      - properties.md
      - reading.md
      - notation.md
      - commands.md
      - json.md
      - files.md
      - reports.md
      - limits.md
      - architecture.md
