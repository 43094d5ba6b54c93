"""A folder for each question put to the model, with its measurement, plot, claims and README.

paper/        the paper's figure and claims
extensions/   its open questions, the designs and the benchmark
user/         a config's own codes
toolkit/      what questions share: how to declare one, to judge a claim, and to draw
verdicts/     the table of all claims' verdicts
article/      the article and the audit, whose numbers come from the tables
catalogue.py  every question, in reading order
columns.py    the manual's page of columns
"""
