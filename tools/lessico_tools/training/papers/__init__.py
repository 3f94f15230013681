"""The tables of the papers' methods: 3DP, artificial utterances and segments."""
