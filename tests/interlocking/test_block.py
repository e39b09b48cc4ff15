def test_a_starter_waits_for_the_train_ahead_to_leave_the_line(campolieto):
    campolieto.play("train 1 on I facing ie", "press I-2").until_on("1", "e1").play("press II-2", "wait 10")
    assert campolieto.aspects("IIe") == "R"
    campolieto.until(lambda: not campolieto.trains).play("wait 1")
    assert campolieto.aspects("IIe") == "R/V"


def test_a_starter_does_not_clear_against_an_arriving_train(campolieto):
    assert campolieto.play("train 1 from E", "press I-2", "wait 300").aspects("Ie") == "R"


def test_the_neighbour_holds_its_train_while_the_line_is_ours(campolieto):
    assert campolieto.play("press I-2", "train 1 from E", "wait 300").trains == {}
    assert campolieto.play("pull I-2", "wait 1").track("1") == "e1"


def test_the_neighbour_holds_its_train_for_one_that_leaves_on_an_order(campolieto):
    campolieto.play("train 1 on I facing ie", "fault stuck Ie", "lever 02 N")
    campolieto.play("m40 1 depart=Ie on-sight=departure block-clear", "train 2 from E", "wait 600")
    assert (campolieto.stands_on("2"), campolieto.mishaps) == ("e2", [])


def test_axle_counter_block_takes_one_train_and_automatic_block_several(campolieto, borgoalto):
    assert list(campolieto.play("train 1 from W", "train 2 from W", "wait 600").trains) == ["1"]
    borgoalto.play("train 1 from W1", "train 2 from W1", "wait 600")
    assert (borgoalto.stands_on("1"), borgoalto.stands_on("2")) == ("105", "103")


def test_a_failed_block_holds_the_starter(campolieto):
    assert campolieto.play("press I-2", "wait 10", "fault block E").aspects("Ie") == "R"


def test_manual_block_needs_consent_for_each_departure(sassoreto):
    assert sassoreto.play("train 1 on I facing iw", "press I-1", "wait 60").aspects("Iw") == "R"
    assert sassoreto.play("block W ask", "wait 1").aspects("Iw") == "V"
    assert sassoreto.play("wait 600", "press I-1", "wait 60").aspects("Iw") == "R"


def test_manual_block_is_released_by_hand_after_an_arrival(sassoreto):
    assert sassoreto.play("train 1 from W", "train 2 from W", "press 1-I", "wait 100").trains == {}
    sassoreto.play("block W consent", "wait 10", "block W release", "wait 400", "block W consent")
    assert (list(sassoreto.trains), len(sassoreto.refusals)) == (["1"], 2)
    assert list(sassoreto.play("block W release", "block W consent", "wait 1").trains) == ["1", "2"]


def test_under_telephone_block_the_neighbour_asks_and_waits(sassoreto):
    assert sassoreto.play("train 2 from E", "wait 100").trains == {}
    assert sassoreto.heard[-1].endswith("Chiedo inviare treno 2")
    assert sassoreto.play("give-line E 2", "wait 1").track("2") == "LE"


def test_a_line_is_named_as_the_quadro_shows_it(campolieto):
    campolieto.play("fault block E", "unseal TlBca E", "key TlBca E", "finish")
    assert campolieto.refusals == ["The block on line 2 (Fontanelle) is out of order."]
    assert all("Fontanelle" in str(finding.message) for finding in campolieto.attempt.findings)
