title: An EDR that is half as large for women
notes: The method's worked example, with one of the built-in models.
cohort:
  male: 90%
  age:
    male: {mean: 60, sd: 5}
    female: {mean: 65, sd: 10}
baseline: us-2001-original
observed:
  - {years: 10, survival: 75%}
models: [half-for-females]
