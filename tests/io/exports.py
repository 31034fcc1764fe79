"""One lead at 250 Hz, given in µV, as each program or device exports it to text."""

import json
from datetime import datetime, timedelta
from typing import Callable, Sequence

Lead = Sequence[int]
STEP_S = 0.004


def lines(head: str, lead: Lead, row: Callable[[int, int], str]) -> str:
    return head + "".join(row(i, value) + "\n" for i, value in enumerate(lead))


def clock(index: int, pattern: str) -> str:
    """To the millisecond; the 50th sample falls on midnight."""
    moment = datetime(2020, 1, 31, 23, 59, 59, 800000) + timedelta(seconds=index * STEP_S)
    return moment.strftime(pattern + "%H:%M:%S.%f")[:-3]


def plain(lead: Lead) -> str:
    return lines("Time (s),ECG (mV)\n", lead, lambda i, v: f"{i * STEP_S:.3f},{v / 1000}")


def rdsamp(lead: Lead) -> str:
    head = "'Elapsed time','MLII'\n'hh:mm:ss.mmm','mV'\n"
    return lines(head, lead, lambda i, v: f"'0:{i * STEP_S:06.3f}',{v / 1000}")


def polar(lead: Lead) -> str:
    head = "Phone timestamp;sensor timestamp [ns];timestamp [ms];ecg [uV]\n"
    start_ns = 599616 * 10**12
    return lines(
        head, lead, lambda i, v: f"{clock(i, '%Y-%m-%dT')};{start_ns + i * 4000000};{i * 4};{v}"
    )


def zephyr(lead: Lead) -> str:
    return lines("Time,EcgWaveform\n", lead, lambda i, v: f"{clock(i, '%d/%m/%Y ')},{v}")


def opensignals(lead: Lead) -> str:
    device = {"sensor": ["EMGBIT", "ECGBIT"], "label": ["A1", "A2"], "sampling rate": 250}
    device |= {"column": ["nSeq", "I1", "A1", "A2"], "resolution": [4, 1, 10, 24]}
    head = f"# OpenSignals Text File Format\n# {json.dumps({'20:16': device})}\n# EndOfHeader\n"
    return lines(head, lead, lambda i, v: f"{i % 16}\t0\t7\t{round((v / 3000 + 0.5) * 2**24)}\t")


def shimmer(lead: Lead) -> str:
    names = ["Timestamp_FormattedUnix_CAL", "ECG_EMG_Status1_CAL", "ECG_LL-RA_24BIT_CAL"]
    head = '"sep=\t"\n' + "".join(f"Shimmer_B64E_{name}\t" for name in names)
    head += "\nyyyy/mm/dd hh:mm:ss.000\tno_units\tmV\t\n"
    return lines(head, lead, lambda i, v: f"{clock(i, '%Y/%m/%d ')}\t128\t{v / 1000}\t")


def labchart(lead: Lead, day: float | None = 45000.5) -> str:
    head = "Interval=\t0.004 s\n" + (f"ExcelDateTime=\t{day:.12f}\t01/01/23\n" if day else "")
    head += "TimeFormat=\tStartOfBlock\nChannelTitle=\tFlow\tECG\nRange=\t10.0 V\t2.000 mV\n"
    head += "UnitName=\tL/s\t*\n"
    return lines(
        head, lead, lambda i, v: f"{i * STEP_S:g}\t0.5\t{v / 1000}" + "\t#* Start" * (i == 7)
    )


def biopac(lead: Lead) -> str:
    head = "Private Name.acq\n4 msec/sample\n2 channels\nRSP100C\nVolts\nECG100C\nmV\n"
    head += f"min\tCH1\tCH2\t\n\t{len(lead)}\t{len(lead)}\t\n"
    return lines(head, lead, lambda i, v: f"{i * STEP_S / 60:g}\t0.5\t{v / 1000}\t")


def apple_watch(lead: Lead) -> str:
    head = 'Name,Private Name\nDate of Birth,"2 Aug 1951"\nDevice,"Watch5,1"\n'
    head += "Sample Rate,250 hertz\n\n\nLead,Lead I\nUnit,µV\n\n"
    return lines(head, lead, lambda i, v: f"{v}.000")


def apple_watch_in_german(lead: Lead) -> str:
    head = 'Name,Private Name\nGeburtstag,02.08.1951\nMessrate,"250,0 Hertz"\n\n'
    head += "Ableitung,Ableitung I\nEinheit,µV\n\n"
    return lines(head, lead, lambda i, v: f"{v},000")


def biosppy(lead: Lead) -> str:
    head = "# Simple Text Format\n# Sampling Rate (Hz):= 250.00\n# Units:= mV\n# Labels:= ECG\n"
    return lines(head, lead, lambda i, v: f"{v / 1000}")


def pandas(lead: Lead) -> str:
    head = ",date (Europe/Berlin),ecg_uV\n"
    return lines(head, lead, lambda i, v: f"{i},{clock(i, '%Y-%m-%d ')}+01:00,{v}")


def beat_table(n_beats: int) -> str:
    rows, time_s = ["time_s,rr_ms,qt_ms,status"], 0.0
    for i in range(n_beats):
        rr_ms = 1100.5 - 7 * (i % 60)
        time_s += rr_ms / 1000
        rows.append(f"{time_s:.4f},{rr_ms},{300 + rr_ms / 10:.2f},{'noisy' if i == 5 else 'ok'}")
    return "\n".join(rows) + "\n"


# With the format that each must be known as.
DIALECTS: dict[Callable[[Lead], str], str] = {
    plain: "text",
    pandas: "text",
    rdsamp: "rdsamp text",
    polar: "Polar Sensor Logger text",
    zephyr: "Zephyr CSV",
    opensignals: "OpenSignals text",
    shimmer: "Shimmer CSV",
    labchart: "LabChart text",
    biopac: "BIOPAC text",
    apple_watch: "Apple Watch CSV",
    apple_watch_in_german: "Apple Watch CSV",
    biosppy: "BioSPPy text",
}
