title: An EDR for each interval
notes: The figures are made up.
cohort: {size: 800, male: 100%, age: {mean: 55, sd: 10}}
baseline: us-2001-original
observed:
  - {years: 5, survival: 86%}
  - {years: 10, survival: 70%}
  - {years: 15, survival: 52%}
