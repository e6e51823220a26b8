"""Earlier answers: reading them as people save them, and measuring how far a solution is from one."""
