title: An EDR that rises with age
notes: The method's worked example. One observed time can fit one parameter, so the slope is given.
cohort:
  male: 90%
  age:
    male: {mean: 60, sd: 5}
    female: {mean: 65, sd: 10}
baseline: us-2001-original
observed:
  - {years: 10, survival: 75%}
models:
  - {use: linear-in-age, given: {b: 0.0002}}
