"""From English as it is typed to the words that people say for it.

In a wording, a capital letter stands for its name, and every other word is in lower case.
"""
