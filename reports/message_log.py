"""`messages.jsonl`: one message a line."""

import json
from collections.abc import Iterable
from enum import Enum
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter

from ..protocols.messages import Message
from .records import damaged, parse_record, read_text, validate

KEYS = {{"sender": "from", "recipient": "to"}.get(field, field): field for field in Message._fields}
"""A message's fields, by their keys in the file."""


def message_record(message: Message) -> dict[str, Any]:
    message = message._replace(time=float(message.time))  # 0 and 0.0 are equal, and must give the same bytes
    return {key: _plain(value) for key, value in zip(KEYS, message, strict=True) if value is not None}


def to_jsonl(messages: Iterable[Message]) -> bytes:
    return "".join(json.dumps(message_record(message), ensure_ascii=False) + "\n" for message in messages).encode()


def read_messages(path: Path) -> tuple[Message, ...]:
    """The messages of a file. Each one's `seq` is its line."""
    adapter = TypeAdapter(Message)
    text = read_text(path).rstrip()
    messages = []
    # Not splitlines(), which also breaks at separators that a name may hold.
    for line, content in enumerate(text.split("\n") if text else [], 1):
        record = parse_record(content, path, line)
        message = validate(adapter, {field: record[key] for key, field in KEYS.items() if key in record}, path, line)
        if message.seq != line:
            raise damaged(path, f"message {message.seq} stands where message {line} should", line)
        messages.append(message)
    return tuple(messages)


def _plain(value: Any) -> Any:
    if isinstance(value, Enum):
        return value.value
    return value._asdict() if hasattr(value, "_asdict") else value
