import itertools
import re

import pytest

from railmarket.protocols.bsbp import BSBP
from railmarket.protocols.machine import Conversation, IllegalMoveError, Side
from railmarket.protocols.messages import MessageType, Move, Offer

OFFER = Offer("unit", "none", 60, (0, 0), (5,), 100)
LETTERS = {"F": "FIND", "c": "CHECK", "x": "RELAX", "R": "REFIND", "D": "DEAL", "Q": "FAIL"}


def play(letters):
    conversation = Conversation(BSBP)
    for letter in letters:
        move = Move(MessageType(LETTERS[letter]), {"start": (60, 60)}, OFFER)
        conversation.advance(Side.OPERATOR if letter.isupper() else Side.PROVIDER, move)
    return conversation


def test_the_finished_conversations_are_those_of_the_grammar():
    for length in range(1, 6):
        for letters in map("".join, itertools.product(LETTERS, repeat=length)):
            try:
                finished = play(letters).is_over
            except IllegalMoveError:
                finished = False
            assert finished == bool(re.fullmatch("F(cF|cR|xF)*(cD|xQ)", letters)), letters


def test_a_side_cannot_make_the_other_sides_move():
    conversation = play("Fc")
    with pytest.raises(IllegalMoveError, match="provider may not send DEAL"):
        conversation.advance(Side.PROVIDER, Move(MessageType.DEAL))
    assert not conversation.is_over


def test_a_check_must_carry_an_offer():
    with pytest.raises(IllegalMoveError, match="offer"):
        play("F").advance(Side.PROVIDER, Move(MessageType.CHECK))


def test_rounds_count_the_providers_replies():
    assert play("FxFcRcD").round == 3
