"""A first start without the wait."""

from nwfs_engine._solvers import warmup


class HeldCompilers:
    """Makes it seem that no kernel is cached, and that a stage is compiled once it is in `done`."""

    def __init__(self, monkeypatch):
        warmup.compile_kernels()
        self.asked, self.done = set(), set()
        monkeypatch.setattr(warmup, "_compilers", self)
        monkeypatch.setattr(warmup, "_uncached", set(warmup._loaded))
        monkeypatch.setattr(warmup, "_loaded", set())

    def request(self, stages):
        self.asked.update(stages)

    def is_at_work_on(self, stage):
        return stage in self.asked and stage not in self.done
