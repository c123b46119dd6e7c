import json
from dataclasses import dataclass

import pytest

from nwfs_engine import save
from nwfs_engine._cli import main
from tests.saving.plans import every_feature


@dataclass
class Run:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def nwfs(capsys):
    def run(*words):
        return Run(main([str(word) for word in words]), *capsys.readouterr())

    return run


@pytest.fixture
def orders(tmp_path):
    path = tmp_path / "orders.csv"
    path.write_text(
        "Job,Quantity,Mix,Proof,Bake,Pack\n"
        "Rye,2,12,40,45,90\nBagel,1,8,15,20,70\nŻytni,1,30,5,25,4\nBun,1,2,60,5,9\n",
        encoding="utf-8",
    )
    return path


@pytest.fixture
def workbook(tmp_path):
    save(every_feature(), tmp_path / "plan.xlsx")
    return tmp_path / "plan.xlsx"
