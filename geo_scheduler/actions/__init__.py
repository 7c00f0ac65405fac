"""Everything that can be done to a workspace. The dashboard, the tablets, the commands and the API all come here.

| module | actions |
|---|---|
| `importing`, `returning`, `following` | Take in the office's files, answer what an import asks, undo it |
| `reporting` | Record what a team or the supervisor says of a stop |
| `planning` | Make a draft, publish it, discard it |
| `mishaps`, `editing` | Rain, absences and emergencies; changes by hand |
| `status`, `history` | Where every work stands, and how the months went |
| `stock` | Place an order, and receive it |
| `project`, `example` | Open a workspace, or start one anew |
"""
