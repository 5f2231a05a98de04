# Direct standardisation. The figures here are made up.
kind: rates
title: Two districts compared
per: 1000
standard: european-2013     # `edr tables` lists the others; or give your own {strata: [...]}
populations:
  - name: Coast
    strata:                 # or {file: coast.csv}
      - {age: 0-44, population: 21000, deaths: 14}
      - {age: 45-64, population: 15000, deaths: 63}
      - {age: 65+, population: 16000, deaths: 610}
  - name: City
    strata:
      - {age: 0-44, population: 64000, deaths: 58}
      - {age: 45-64, population: 23000, deaths: 131}
      - {age: 65+, population: 11000, deaths: 520}
