"""Judging any schedule, whoever made it.

`rules` and `days` share no code with either scheduler, nor with the timeline that the screens read, so that a
mistake in one cannot hide itself. `causes` and `states` then say why works are late, and `review` puts it all together.
"""
