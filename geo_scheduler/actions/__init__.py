"""Everything that can be done to a workspace. The dashboard, the tablets, the commands and the API all come here.

| module | actions |
|---|---|
| `importing`, `returning`, `following` | Take in the office's files, answer what an import asks, undo it |
| `reporting` | Record what a team or the supervisor says of a stop |
| `planning`, `consequences`, `drafts` | Make a draft, say what it would mean, publish it, undo a step towards it |
| `mishaps`, `row_changes` | Rain, absences, emergencies and other changes that a draft is made for; taking them back |
| `board`, `by_hand`, `adding`, `adopting` | Move or pin a visit; set one exactly; add a work; adopt a what-if |
| `works`, `finding`, `morning` | One work's file and its edits; the search; the morning's list |
| `status`, `history` | Where every work stands, and how the months went |
| `stock` | Place an order, and receive it |
| `project`, `example` | Open a workspace, or start one anew |
"""
