"""What an edit may not do to a job that has started."""

from nwfs_engine._model.errors import InputError
from nwfs_engine._model.orders import Job


def protect(old: Job, new: Job, pinned_units: int) -> None:
    if (new.product or old.name) != old.product_name:
        raise refusal(old, "its product cannot change")
    if new.times != old.times:
        raise refusal(old, "its times cannot change")
    if new.on_hold:
        raise refusal(old, "it cannot be put on hold")
    if new.quantity < pinned_units:
        raise refusal(old, f"its quantity cannot go below {pinned_units}")


def refusal(job: Job, consequence: str) -> InputError:
    return InputError(f'"{job.name}" is pinned, so {consequence}. Unpin it in the Schedule menu.')
