from tests.bot.discord_app.test_flows import labels, text


async def test_a_choice_posts_its_reading_after_a_restart(team):
    asked = await team.author.slash(team.channel, "curve", rates="Tenor North South 1Y 2.0 3.0 2Y 2.2 3.2", name="x")
    assert asked.ephemeral
    assert labels(asked.response) == ["North: 1Y 2, 2Y 2.2", "South: 1Y 3, 2Y 3.2", "Edit"]
    await team.env.restart_bot(team.start())
    chosen = await team.author.click(asked.response, label="South: 1Y 3, 2Y 3.2")
    assert not chosen.ephemeral
    assert "0.970874" in text(chosen)
    assert "version 1" in text(chosen)


async def test_past_five_choices_are_a_select_and_a_file_is_not_sent_again(team, monkeypatch):
    rows = ["Tenor," + ",".join("PQRSUV"), "1Y,1,2,3,4,5,6", "2Y,1,2,3,4,5,6"]
    asked = await team.author.slash(team.channel, "import", file=("six.csv", "\n".join(rows).encode()), interp="linear")
    monkeypatch.setattr("discord.Attachment.read", None)
    (select,) = asked.response.components[0]["components"]
    assert len(select["options"]) == 6
    chosen = await team.author.select(asked.response, [select["options"][3]["value"]], custom_id=select["custom_id"])
    assert "0.961538" in text(chosen)
    assert "linear" in text(chosen)


async def test_edit_opens_what_was_typed_and_runs_what_is_sent_back(team):
    refused = await team.author.slash(team.channel, "curve", rates="2.0 2.x 2.4", comp="continuous")
    form = await team.author.click(refused.response, label="Edit")
    first, second = (row["component"] for row in form.modal["components"])
    assert (first["value"], first["style"], second["value"]) == ("2.0 2.x 2.4", 2, "comp:continuous")
    answer = await team.author.submit_modal(form, {"text": "2.0\n2.2\n2.4", "options": "comp:continuous"})
    assert not answer.ephemeral
    assert "0.980199" in text(answer)


async def test_an_answers_other_reading_is_a_button_too(team):
    answer = await team.author.slash(team.channel, "curve", rates="0.02 0.022")
    assert "0.957411" in text(await team.colleague.click(answer.response, label="As decimals: 1Y 2, 2Y 2.2"))


async def test_an_option_typed_into_edits_text_counts(team):
    form = await team.author.click((await team.author.slash(team.channel, "curve", rates="2.x")).response, label="Edit")
    answer = await team.author.submit_modal(form, {"text": "2.0 2.2 private:true", "options": ""})
    assert answer.ephemeral
    assert "0.957411" in text(answer)


async def test_columns_shows_the_roles_and_its_sender_may_change_them(team):
    file = ("f.csv", b"Row,Period,Paid\n1,2,100\n2,3,200\n3,4,300\n")
    answer = await team.author.slash(team.channel, "pv", cashflows="Paid", rate="3", file=file, columns="time=Period")
    form = await team.author.click(answer.response, label="Columns")
    assert "time=Period" in form.modal["components"][0]["component"]["value"]
    changed = await team.author.submit_modal(form, {"roles": "time=Row\nproduct=", "headings": ""})
    assert f"{100 / 1.03 + 200 / 1.03**2 + 300 / 1.03**3:.2f}" in text(changed)
    theirs = await team.colleague.click(answer.response, label="Columns")
    assert "for its sender alone" in text(
        await team.colleague.submit_modal(theirs, {"roles": "time=Row", "headings": ""})
    )
