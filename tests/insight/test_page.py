from tests.support.doc_examples import Shell, blocks


def test_the_page_shows_what_the_commands_print(tmp_path):
    assert sum(language == "console" for language, _ in blocks("explain.md")) == 4
    Shell(tmp_path).follow("explain.md")
