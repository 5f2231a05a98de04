title: Deaths and withdrawals by interval
notes: The figures are made up.
cohort:
  size: 500
  male: 70%
  age: {bands: {"<45": 70, 45-54: 180, 55-64: 190, 65+: 60}, range: [25, 79]}
  age_basis: last-birthday
baseline: {table: us, year: 2010}
observed:
  - {years: 1, died: 40, withdrawn: 20}
  - {years: 2, died: 21, withdrawn: 35}
  - {years: 5, died: 48, withdrawn: 120}
