from rig.site import SIZE_LIMIT, brotli_size, code_files


def test_all_code_together_keeps_to_the_size_limit():
    assert 0 < brotli_size() <= SIZE_LIMIT


def test_the_workers_bundle_holds_no_user_interface():
    files = {path.name: path.read_bytes() for path in code_files()}
    for mark in b"Cut the power", b"Strom abschalten", b"createElement", b"reactive_graph":
        assert mark in files["page.js"] + files["page_bg.wasm"]
        assert mark not in files["worker.js"] + files["worker_bg.wasm"]
