"""The progress bar of a solve. It needs the extra `progress`."""


class ProgressBar:
    def __init__(self, time_limit: float | None) -> None:
        try:
            from tqdm.auto import tqdm
        except ImportError as error:
            raise ImportError("a progress bar needs tqdm: pip install tqdm") from error
        self._time_limit = time_limit or float("inf")
        layout = "{bar} {n:.1f}/{total:g} s{postfix}" if time_limit else "{n:.1f} s{postfix}"
        self._bar = tqdm(total=time_limit, bar_format=layout)

    def show(self, seconds: float, cost: float, lower_bound: float) -> None:
        gap = 1 - lower_bound / cost if cost > 0 else 0
        self._bar.n = min(seconds, self._time_limit)
        self._bar.set_postfix_str(f"cost {cost:,.10g}, gap {gap:.2%}")

    def close(self) -> None:
        self._bar.close()
