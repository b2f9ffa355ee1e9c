from rig.site import SIZE_LIMIT, brotli_size, code_files


def test_the_code_of_a_first_visit_keeps_to_the_size_limit():
    assert 0 < brotli_size() <= SIZE_LIMIT


def test_the_workers_bundle_holds_no_user_interface():
    files = {path.name: path.read_bytes() for path in code_files()}
    for mark in b"app-no-emergency-stop", b"createElement", b"reactive_graph":
        assert mark in files["page.js"] + files["page_bg.wasm"]
        assert mark not in files["worker.js"] + files["worker_bg.wasm"]


def test_only_the_bundle_that_is_loaded_on_demand_can_read_workbooks():
    for on_demand in True, False:
        code = b"".join(path.read_bytes() for path in code_files(on_demand))
        assert (b"sharedStrings" in code) == on_demand
