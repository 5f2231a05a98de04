# A study that gives only deaths and person-years. The figures here are made up.
title: A registry cohort
cohort: {size: 900, male: 55%, age: {mean: 63, sd: 10}}
baseline: {table: us, year: 2010}
observed:
  # Add `years: 6` if the length of follow-up is known; otherwise it is inferred from the size.
  - {died: 230, person_years: 4500}
