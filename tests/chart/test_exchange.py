"""Finding cells and applying their updates, wholly or not at all."""

import random
import shutil
import zipfile
from contextlib import nullcontext

import pytest
import shapely

from chart import cell_maker as made
from chart.cell_maker import PLANE, bay, feature, point, scenario_on, sea, write_catalogue, write_overlay
from searoom.chart import area_of, index_library, load_chart, looks_like_chart, scheme_area_of
from searoom.io import MAX_FILE_BYTES, InputError
from searoom.model import Bounds

UPDATED = ["an obstruction of unknown depth", None, "a wreck with 6 m over it"]


def changes(*paths):
    chart = load_chart(scenario_on(*paths, shoreline=False))
    return [chart.what_danger(PLANE, *PLANE.xy(*place), 9.0) for place in (made.DEEP, made.WRECK, made.DEEP_WRECK)]


@pytest.fixture
def cell():
    return bay()


@pytest.fixture
def root(tmp_path):
    return tmp_path / "Karty żeglarskie!" / "ENC_ROOT"


@pytest.fixture
def files(cell, root):
    """A base cell and three updates: one adds, one deletes and one alters."""
    folder = root / cell.name
    paths = [cell.write(folder)]
    cell.add("OBSTRN", point(made.DEEP))
    paths.append(cell.write(folder))
    cell.delete(cell.wreck)
    paths.append(cell.write(folder))
    cell.modify(cell.deep_wreck, VALSOU=6)
    return [*paths, cell.write(folder)]


def zipped(root, to):
    with zipfile.ZipFile(to, "w", zipfile.ZIP_DEFLATED) as archive:
        for path in root.rglob("*.*"):
            archive.write(path, path.relative_to(root.parent))
    return to


def test_every_way_to_name_a_cell_gives_it_with_its_updates(files, root, tmp_path):
    write_catalogue(root, {"ZZ5TEST1": made.BAY})
    (tmp_path / "zips").mkdir()
    archive = zipped(root, tmp_path / "zips" / "set.zip")
    for path in files[0], files[2], files[0].parent, root, root.parent, root / "CATALOG.031", archive, archive.parent:
        assert looks_like_chart(path)
        assert changes(path) == UPDATED
    assert changes(files[0], root, archive) == UPDATED


def test_names_in_either_letter_case(files):
    files[1].rename(files[1].with_name(files[1].name.lower()))
    assert changes(files[0]) == UPDATED


def test_updates_in_folders_of_their_own(files):
    for number, path in enumerate(files):
        (path.parent / "2" / str(number)).mkdir(parents=True)
        path.rename(path.parent / "2" / str(number) / path.name)
    assert changes(files[0].parent / "2" / "0" / files[0].name) == UPDATED


def test_an_update_that_arrives_later_is_applied(cell, files):
    assert changes(files[0]) == UPDATED
    cell.delete(cell.deep_wreck)
    cell.write(files[0].parent)
    assert changes(files[0])[2] is None


@pytest.mark.parametrize("value", ["", "\x7f"], ids=["made unknown", "deleted"])
def test_an_update_that_takes_a_depth_away_makes_a_danger(cell, root, value):
    cell.write(root)
    cell.modify(cell.deep_wreck, VALSOU=value)
    assert changes(cell.write(root))[2] == "a wreck of unknown depth"


def test_updates_that_give_a_first_attribute_and_move_a_point_and_a_sounding(root):
    cell = sea("ZZ5TEST1", made.BAY)
    rock = cell.add("UWTROC", point(made.ROCK))
    soundings = cell.add("SOUNDG", shapely.MultiPoint([(-29.9, 40.0, 60)]))
    cell.write(root)
    cell.modify(rock, VALSOU=2)
    cell.move(rock, point(made.DEEP))
    cell.move(soundings, shapely.Point(made.WRECK[1], made.WRECK[0], 3))
    assert changes(cell.write(root)) == ["a rock with 2 m over it", "a shoal of 3 m", None]


def test_a_reissue_takes_only_the_updates_after_its_own(files):
    reissue = sea("ZZ5TEST1", made.BAY, update=3)
    reissue.write(files[0].parent)
    reissue.add("UWTROC", point(made.DEEP))
    assert reissue.write(files[0].parent).suffix == ".004"
    assert changes(files[0]) == ["a rock of unknown depth", None, None]


def test_a_new_edition_leaves_the_old_ones_updates_alone(files):
    sea("ZZ5TEST1", made.BAY, edition=3).write(files[0].parent)
    assert changes(files[0]) == [None, None, None]


def test_a_missing_update(files):
    files[2].unlink()
    with pytest.raises(InputError, match=r"update ZZ5TEST1\.002 is missing"):
        changes(files[0])


def test_a_missing_last_update_is_known_from_the_catalogue(files, root):
    write_catalogue(root, {"ZZ5TEST1": made.BAY})
    files[3].unlink()
    with pytest.raises(InputError, match=r"update ZZ5TEST1\.003 is missing"):
        changes(root)


def test_a_missing_base(files):
    files[0].unlink()
    with pytest.raises(InputError, match=r"base cell ZZ5TEST1\.000 is missing"):
        changes(files[1])


def test_a_copy_of_an_old_update_under_the_next_number(files):
    shutil.copy(files[3], files[3].with_suffix(".004"))
    with pytest.raises(InputError, match=r"ZZ5TEST1\.004"):
        changes(files[0])


@pytest.mark.parametrize("which", [0, 1, 3])
def test_a_file_cut_anywhere_is_refused(files, which):
    data = files[which].read_bytes()
    ends = [0]
    while ends[-1] < len(data):
        ends.append(ends[-1] + int(data[ends[-1] :][:5]))
    for size in (*ends[:-1], 3, 10, 30, len(data) // 2, len(data) - 1):
        files[which].write_bytes(data[:size])
        with pytest.raises(InputError, match=rf"{files[which].name}: .*(cut short|empty)"):
            changes(files[0])


@pytest.mark.parametrize(
    ("edition", "words"), [(3, "is for edition 3, but the base cell is edition 2"), (0, "cancels")]
)
def test_an_update_for_another_edition(cell, files, edition, words):
    cell.edition = edition
    cell.write(files[0].parent)
    with pytest.raises(InputError, match=rf"ZZ5TEST1\.004: this update {words}"):
        changes(files[0])


def test_an_update_of_a_record_that_is_not_there(cell, files):
    cell.modify(cell.wreck, VALSOU=1)
    cell.write(files[0].parent)
    with pytest.raises(InputError, match=r"ZZ5TEST1\.004: this update does not fit"):
        changes(files[0])


def test_an_update_that_gdal_cannot_make(cell, files):
    cell.move(cell.deep_wreck, point(made.DEEP))
    cell.vectors[-1].pop()  # the new position
    cell.write(files[0].parent)
    with pytest.raises(InputError, match="an update to it cannot be applied"):
        changes(files[0])


@pytest.mark.parametrize(("kind", "refused"), [("OBSTRN", True), ("ACHARE", False)])
@pytest.mark.parametrize("lost", [0, 2], ids=["a node", "an edge"])
def test_a_danger_with_a_part_of_its_outline_missing(cell, root, kind, refused, lost):
    cell.add(kind, point(made.DEEP).buffer(0.01) - point(made.DEEP).buffer(0.005))
    del cell.vectors[lost - 3]
    path = cell.write(root)
    with pytest.raises(InputError, match="outline is broken") if refused else nullcontext():
        assert changes(path)[0] is None


def test_a_changed_depth_is_caught_by_the_catalogues_checksum(files, root):
    write_catalogue(root, {"ZZ5TEST1": made.BAY})
    files[0].write_bytes(files[0].read_bytes().replace(b"4.2", b"9.2"))
    with pytest.raises(InputError, match="checksums differ"):
        changes(root)


@pytest.mark.parametrize(
    ("name", "data", "words"),
    [
        ("GB5X01NE.000", random.Random(0).randbytes(8000), r"encrypted \(S-63\)"),
        ("notes.000", b"Nothing but words. " * 40, "not an S-57 chart"),
        ("photo.png", b"\x89PNG\r\n" * 40, "not a chart"),
        ("set.zip", b"PK\x03\x04 and no more", "ZIP is damaged"),
        ("cell.bin", made.description(made.CELL_FIELDS), r"must end in \.000"),
        ("CATALOG.031", b"words", "no S-57 cell"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_chart(tmp_path, name, data, words):
    (tmp_path / name).write_bytes(data)
    with pytest.raises(InputError, match=words):
        changes(tmp_path / name)


@pytest.mark.parametrize("name", ["gone.000", "gone.geojson", "gone"])
def test_a_missing_chart(tmp_path, name):
    with pytest.raises(InputError, match=f"{name}: .*no such file"):
        changes(tmp_path / name)


def test_a_zips_paths_and_sizes_do_no_harm(files, tmp_path):
    with zipfile.ZipFile(tmp_path / "set.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for path in files:
            archive.writestr(f"../outside/{path.name}", path.read_bytes())
        archive.writestr("__MACOSX/._ZZ5TEST1.000", b"\0\5\x16\7")
    assert changes(tmp_path / "set.zip") == UPDATED
    assert not (tmp_path.parent / "outside").exists()
    with zipfile.ZipFile(tmp_path / "large.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("ZZ5TEST1.000", bytes(MAX_FILE_BYTES + 1))
    with pytest.raises(InputError, match="too large"):
        changes(tmp_path / "large.zip")


def test_a_zip_whose_packing_has_no_bound_is_refused(files, tmp_path):
    with zipfile.ZipFile(tmp_path / "set.zip", "w", zipfile.ZIP_BZIP2) as archive:
        archive.write(files[0], files[0].name)
    with pytest.raises(InputError, match="unpack it first"):
        changes(tmp_path / "set.zip")


def test_other_files_are_not_taken_for_charts(tmp_path):
    (tmp_path / "log.001").write_text("$GPRMC\n")
    (tmp_path / "scenario.json").write_text('{"format": "searoom-scenario", "charts": ["a.geojson"]}')
    with zipfile.ZipFile(tmp_path / "route.rtzp", "w") as archive:
        archive.writestr("route.rtz", "<route/>")
    assert not any(map(looks_like_chart, [*tmp_path.iterdir(), tmp_path, tmp_path / "gone"]))
    assert looks_like_chart(write_overlay(tmp_path / "a.json", feature("land", shapely.Point(0, 0))))


@pytest.mark.parametrize("catalogue", [True, False])
def test_a_large_folder_is_read_only_where_it_is_needed(files, root, catalogue):
    boxes = {f"ZZ5FAR0{number}": (number, 0, number + 1, 1) for number in range(5)}
    for name, box in boxes.items():
        far = sea(name, box)
        far.depth_unit = 3  # a fault that only reading it shows
        far.write(root)
    if catalogue:
        write_catalogue(root, boxes | {"ZZ5TEST1": made.BAY})
    told = []
    chart = load_chart(scenario_on(root, shoreline=False), told.append)
    assert "cell 6 of 6" in told[-1]
    assert changes(root) == UPDATED
    assert len(chart.scheme(PLANE)) == 6
    with pytest.raises(InputError, match="ZZ5FAR00"):
        chart.has_depths(0.5, 0.5)


def test_a_shelf_offers_its_charts_near_them_and_leaves_out_a_faulty_cell(files, root):
    here, elsewhere = scenario_on(), scenario_on(at=(10.0, 10.0))
    sound = sea("ZZ5TEST2", (-29.8, 39.9, -29.6, 40.1)).write(root)
    library = index_library(root, scheme_area_of(here), print, bool)
    assert (library.paths_for(area_of(here)), library.paths_for(area_of(elsewhere))) == ([root], [])
    files[1].write_bytes(files[1].read_bytes()[:-9])
    library = index_library(root, scheme_area_of(here), print, bool)
    assert library.paths_for(area_of(here)) == [sound]
    assert "ZZ5TEST1.001" in library.faults[0]


@pytest.mark.parametrize("seed", range(4))
def test_damage_anywhere_gives_a_chart_or_a_message(files, root, seed):
    chance, refused = random.Random(seed), 0
    for trial in range(25):
        folder = shutil.copytree(files[0].parent, root / str(f"trial{trial}"))
        path = folder / chance.choice(files).name
        data = bytearray(path.read_bytes())
        for _ in range(chance.choice([1, 3, 10])):
            data[chance.randrange(len(data))] = chance.choice([0, 30, 31, 48, 57, 255, chance.randrange(256)])
        path.write_bytes(data)
        try:
            chart = load_chart(scenario_on(folder, shoreline=False))
            assert shapely.is_valid(chart.dangers(PLANE, Bounds(-20, -20, 20, 20), 9.0)).all()
            chart.scheme(PLANE)
        except InputError as error:
            assert "ZZ5TEST1" in str(error)
            refused += 1
    assert refused
