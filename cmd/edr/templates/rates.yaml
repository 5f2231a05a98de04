# Crude rates from counts. The figures here are made up.
kind: rates
title: Crude death rates
per: 1000                   # the unit of the report
populations:
  - {name: Town, population: 15000, deaths: 180}    # over a year, unless days or years is given
  - {name: Ward, average_population: 50, deaths: 5, days: 30}
  - {name: Maternity unit, live_births: 4000, infant_deaths: 22, maternal_deaths: 1}
