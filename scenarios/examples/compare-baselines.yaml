title: One study under five baselines
notes: The figures are made up.
cohort: {size: 1500, male: 60%, age: {mean: 62, sd: 11}}
baseline: {table: us, year: 2000}
observed:
  - {years: 10, survival: 60%}
compare:
  - {table: us, year: 1990}
  - {table: us, year: 2010, scale: 70%}
  - {table: uk-ons, year: 2018}
  - blend:
      - {table: us-white, year: 2000, share: 80%}
      - {table: us-black, year: 2000, share: 20%}
