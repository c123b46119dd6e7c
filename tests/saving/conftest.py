import openpyxl
import pytest

from nwfs_engine import save
from tests.saving.plans import every_feature


@pytest.fixture
def edited(tmp_path):
    """Saves a plan, lets `edit` change the workbook as Excel would, and returns its path."""

    def save_and_edit(edit, plan=None):
        path = tmp_path / "plan.xlsx"
        save(plan or every_feature(), path)
        book = openpyxl.load_workbook(path)
        edit(book)
        book.save(path)
        return path

    return save_and_edit
