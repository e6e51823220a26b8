class Trail:
    ticks: int
    inferences: int
    def spend(self, ticks: int) -> None: ...
