# The figures here are made up: replace them with the study's, then
#   edr run study.yaml --pdf study.pdf
title: My study
source: Authors. Journal year;volume:page.

cohort:
  size: 1200                # optional; with it come confidence limits
  male: 60%                 # or 0.6, or 720/1200
  age: {mean: 62, sd: 11}
  # Other forms of age:
  #   {mean: 62, sd: 11, range: [18, 90]}
  #   {median: 63, iqr: [54, 71]}
  #   {bands: {"<50": 20%, 50-69: 55%, 70+: 25%}, range: [18, 95]}
  #   {male: {mean: 60, sd: 5}, female: {mean: 65, sd: 10}}
  # entry: [1995, 1999]     # with `baseline: us`, follows the calendar from here

# `edr tables` lists the built-in tables. For a download write {file: table.xlsx}.
baseline: {table: us, year: 2010}

# Cumulative from entry. A row may use months or days, and mortality for survival,
# and may add ci: [70%, 80%], se: 2.1% or at_risk: 310.
observed:
  - {years: 5, survival: 78%}
  - {years: 10, survival: 58%}

# models: [constant-edr, constant-mr]
