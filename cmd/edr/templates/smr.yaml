# A standardised mortality ratio, from a total of deaths. The figures here are made up.
kind: rates
title: Mortality of a workforce
baseline: {table: us, year: 2010}   # or standard: {strata: [{age: 50-59, rate: 6 per 1000}, ...]}
populations:
  - name: Workers
    deaths: 70
    strata:
      - {age: 50-59, sex: male, person_years: 2400}
      - {age: 60-69, sex: male, person_years: 1800}
      - {age: 60-69, sex: female, person_years: 1500}
