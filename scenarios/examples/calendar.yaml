title: A baseline that follows the calendar
notes: The figures are made up. Death rates fell during follow-up, so the table of the first year would understate the EDR.
cohort: {male: 60%, age: {mean: 62, sd: 11}, entry: [1990, 1999]}
baseline: us
observed:
  - {years: 10, survival: 60%}
compare:
  - {table: us, year: 1990}
