#!/usr/bin/env python3
"""Prints survey.csv, the tutorial's simulated questionnaire export. No person gave these answers.

    docs/example/make_survey.py build/mnm > docs/example/survey.csv
"""
import csv
import random
import subprocess
import sys
from bisect import bisect
from datetime import datetime, timedelta
from pathlib import Path

PEOPLE = 900
ANSWERS = ["Never", "Rarely", "Sometimes", "Often", "Always"]
CUTS = [-1.5, -0.5, 0.5, 1.5]
TEXTS = {
    "work": "I had more coursework than I could manage",
    "exams": "I felt under pressure from exams",
    "money": "I was short of money",
    "worry": "I could not stop worrying",
    "sad": "I felt sad",
    "angry": "Small things made me angry",
    "sleep": "I slept badly",
    "tired": "I felt tired during the day",
    "focus": "I found it hard to concentrate",
    "support": "I had someone to turn to",
}


def answer(item: str, value: float, chance: random.Random) -> str:
    if chance.random() < 0.025:
        return ""
    if item == "money" and chance.random() < 0.05:
        return "Prefer not to say"
    return ANSWERS[bisect(CUTS, value)]


def main(mnm: str) -> None:
    model = Path(__file__).with_name("model.toml")
    drawn = subprocess.check_output([mnm, "simulate", str(model), "--rows", str(PEOPLE), "--quiet"], text=True)
    chance = random.Random(1)
    started = datetime(2025, 3, 3, 9)
    export = csv.writer(sys.stdout, lineterminator="\n")
    export.writerow(["StartDate", "ResponseId", "Finished", *TEXTS])
    export.writerow(["Start Date", "Response ID", "Finished", *TEXTS.values()])
    for number, row in enumerate(csv.DictReader(drawn.splitlines()), 1):
        started += timedelta(seconds=int(3000 * chance.random()))
        answers = [answer(item, float(row[item]), chance) for item in TEXTS]
        finished = chance.random() > 0.03
        if not finished:
            answers[2:] = [""] * (len(answers) - 2)
        export.writerow([started, f"SIM_{number:04}", finished, *answers])


if __name__ == "__main__":
    main(sys.argv[1])
