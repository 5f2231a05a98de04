kind: rates
title: Venezuela and the United States in 2002, standardised for age
source: "Figures from Indrayan A. Medical Biostatistics, 3rd edition."
per: 1000
standard:
  strata:
    - {age: 0-4, population: 8.9%, rate: 10.0}
    - {age: 5-14, population: 17.3%, rate: 1.0}
    - {age: 15-24, population: 16.7%, rate: 0.5}
    - {age: 25-34, population: 15.5%, rate: 0.5}
    - {age: 35-44, population: 13.7%, rate: 1.0}
    - {age: 45-54, population: 11.4%, rate: 5.0}
    - {age: 55-64, population: 8.3%, rate: 10.0}
    - {age: 65-74, population: 5.2%, rate: 15.0}
    - {age: 75-84, population: 2.4%, rate: 35.0}
    - {age: 85+, population: 0.6%, rate: 100.0}
populations:
  - name: Venezuela 2002
    strata:
      - {age: 0-4, population: 11.1%, rate: 3.5}
      - {age: 5-14, population: 21.6%, rate: 0.3}
      - {age: 15-24, population: 19.4%, rate: 1.8}
      - {age: 25-34, population: 15.6%, rate: 2.1}
      - {age: 35-44, population: 12.9%, rate: 2.4}
      - {age: 45-54, population: 9.2%, rate: 4.5}
      - {age: 55-64, population: 5.5%, rate: 8.8}
      - {age: 65-74, population: 3.2%, rate: 21.5}
      - {age: 75-84, population: 1.3%, rate: 52.4}
      - {age: 85+, population: 0.3%, rate: 140.0}
  - name: United States 2002
    strata:
      - {age: 0-4, population: 6.8%, rate: 1.7}
      - {age: 5-14, population: 14.2%, rate: 0.2}
      - {age: 15-24, population: 14.1%, rate: 0.8}
      - {age: 25-34, population: 13.8%, rate: 1.0}
      - {age: 35-44, population: 15.6%, rate: 2.0}
      - {age: 45-54, population: 13.9%, rate: 4.3}
      - {age: 55-64, population: 9.2%, rate: 9.5}
      - {age: 65-74, population: 6.3%, rate: 23.1}
      - {age: 75-84, population: 4.4%, rate: 55.6}
      - {age: 85+, population: 1.6%, rate: 148.3}
