site_name: molgen
site_description: Every molecule with a given formula, each exactly once
site_dir: build/manual
strict: true
use_directory_urls: false
theme:
  name: readthedocs
  highlightjs: false
validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn
hooks:
  - docs/hooks.py
exclude_docs: |
  /hooks.py
  __pycache__/
markdown_extensions:
  - toc:
      # Anchors as a repository's browser makes them, so that links work in both.
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            docstring_style: numpy
            docstring_section_style: list
            show_root_heading: true
            show_source: false
            show_bases: false
            show_if_no_docstring: true
            filters: ["!^_"]
nav:
  - index.md
  - First steps:
      - installing.md
      - formulas.md
      - web.md
      - commands.md
      - python.md
      - migrating.md
  - Tasks:
      - likely.md
      - spectra.md
      - mass-spectra.md
      - constraints.md
      - patterns.md
      - counting.md
      - stereo.md
      - substitution.md
      - complexes.md
      - libraries.md
      - markush.md
      - comparing.md
      - ground-truth.md
      - annealing.md
      - descriptors.md
      - qspr.md
      - atom-pairs.md
      - models.md
      - conformers.md
      - long-runs.md
  - Reference:
      - files.md
      - nmr-files.md
      - reference.md
      - groups.md
      - limits.md
  - How it works:
      - architecture.md
      - performance.md
