"""How far are the points of Fig. 1a from Shannon's limit?"""

from mncodes.questions.toolkit.declaration import Figure, Question

QUESTION = Question(__name__, "claims", [Figure("shannon_gap", ["fig1a"])])
