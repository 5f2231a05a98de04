title: The Singer correction by SD of age and length of follow-up
source: "Shavelle RM, Strauss DJ, Paculdo DR. Computing exact excess death rates from a published mortality study. J Insur Med 2006."
notes: The paper's table, for men of mean age 55. Its last row needs the workbook's own age weights.
cohort: {male: 100%, age_weights: workbook}
baseline: us-2001-original
horizons: [1, 5, 10, 20]
groups:
  - {name: SD 0, cohort: {age: {mean: 55, sd: 0}}}
  - {name: SD 3, cohort: {age: {mean: 55, sd: 3}}}
  - {name: SD 5, cohort: {age: {mean: 55, sd: 5}}}
  - {name: SD 10, cohort: {age: {mean: 55, sd: 10}}}
  - {name: SD 20, cohort: {age: {mean: 55, sd: 20}}}
