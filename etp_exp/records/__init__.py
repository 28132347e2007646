"""Run records and experiment plans as they are stored."""

from etp_exp.records.folder import (
    read_plan,
    read_record,
    read_records,
    record_files,
    record_path,
    result_folders,
    write_plan,
    write_record,
)
from etp_exp.records.plan import Cell, Plan, run_id
from etp_exp.records.record import (
    FORMAT_VERSION,
    AlgorithmInfo,
    BudgetInfo,
    CodeVersion,
    InstanceInfo,
    Outcome,
    Provenance,
    Record,
)

__all__ = [
    "FORMAT_VERSION",
    "AlgorithmInfo",
    "BudgetInfo",
    "Cell",
    "CodeVersion",
    "InstanceInfo",
    "Outcome",
    "Plan",
    "Provenance",
    "Record",
    "read_plan",
    "read_record",
    "read_records",
    "record_files",
    "record_path",
    "result_folders",
    "run_id",
    "write_plan",
    "write_record",
]
