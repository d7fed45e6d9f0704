package dev.larch.cluster.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.cluster.log.Reach;
import dev.larch.cluster.state.SectionDisplay.Place;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SectionTest {
    private final List<String> decoded = new ArrayList<>();
    private final Section<Note> notes = Section.of("notes", this::read, note -> JsonObject.of("text", note.text()));
    private final ClusterState state =
            notes.put(notes.put(ClusterState.EMPTY, "b", new Note("two")), "a", new Note("one"));

    private record Note(String text) {}

    private Note read(JsonObject json) {
        String text = json.fields("note").requiredString("text");
        decoded.add(text);
        return new Note(text);
    }

    private static ClusterState replayed(ClusterState before, ClusterState after) {
        return StateDiff.fromBytes(StateDiff.between(before, after).toBytes()).applyTo(before);
    }

    @Test
    void anEntryIsDecodedOnceHoweverTheStateChanges() {
        Note first = notes.get(state, "a");
        ClusterState changed = replayed(state, notes.put(state.withVersion(2), "b", new Note("three")));

        assertThat(notes.get(changed, "a")).isSameAs(first);
        assertThat(notes.in(changed).values()).containsExactly(new Note("one"), new Note("three"));
        assertThat(decoded).containsExactly("one", "three");
    }

    @Test
    void aStateThatWasBuiltFromPlainMapsDecodesOnceToo() {
        Map<String, Map<String, JsonObject>> plain = Map.of("notes", Map.of("a", JsonObject.of("text", "one")));
        ClusterState built =
                new ClusterState("c", 1, Map.of(), Map.of(), Map.of(), Settings.EMPTY, Settings.EMPTY, plain);

        assertThat(notes.get(built, "a")).isSameAs(notes.get(built.withVersion(2), "a"));
        assertThat(built.sections()).isEqualTo(plain);
    }

    @Test
    void changesAreFoundWithoutDecodingTheRest() {
        ClusterState other = state.withEntry("other", "x", JsonObject.EMPTY);
        ClusterState changed = notes.put(other, "b", new Note("three"));
        assertThat(notes.changed(state, other)).isFalse();
        assertThat(notes.changed(state, changed)).isTrue();
        assertThat(notes.changed(state, changed, "a")).isFalse();
        assertThat(notes.changed(state, changed, "b")).isTrue();
        assertThat(notes.keys(changed)).containsExactly("a", "b");
        assertThat(decoded).isEmpty();

        List<String> told = new ArrayList<>();
        notes.forEachChange(state, changed, (key, was, is) -> told.add(key + " " + was.text() + " " + is.text()));
        assertThat(told).containsExactly("b two three");
        assertThat(decoded).doesNotContain("one");
    }

    @Test
    void aChangeThatChangesNothingGivesTheSameState() {
        assertThat(notes.put(state, "a", new Note("one"))).isSameAs(state);
        assertThat(notes.remove(state, "absent")).isSameAs(state);
        assertThat(notes.removeKeys(state, _ -> true)).isEqualTo(ClusterState.EMPTY);
    }

    @Test
    void anUnreadableEntryFailsOnlyItsOwnReaders() {
        ClusterState damaged = state.withEntry("notes", "c", JsonObject.EMPTY);

        assertThat(notes.get(damaged, "a")).isEqualTo(new Note("one"));
        assertThatThrownBy(() -> notes.get(damaged, "c")).hasMessageContaining("text");
        assertThat(notes.remove(damaged, "c")).isEqualTo(state);
    }

    @Test
    void anUnknownSectionIsKeptButGoesNowhere() {
        Section<Note> exposed =
                notes.shown(SectionDisplay.asStored("notes")).inSnapshots().loggedAs("Note");
        SectionCatalog catalog = new SectionCatalog(() -> List.of(exposed));
        ClusterState later = state.withEntry("from_a_later_release", "x", JsonObject.of("y", 1));
        ClusterState changed = replayed(ClusterState.EMPTY, exposed.remove(later, "b"));
        List<String> logged = new ArrayList<>();
        catalog.logChanges(state, changed, (label, key, verb) -> logged.add(label + " " + key + " " + verb));

        assertThat(changed.section("from_a_later_release")).isEqualTo(Map.of("x", JsonObject.of("y", 1)));
        assertThat(catalog.show(changed, Place.METADATA, false)).hasToString("{\"notes\":{\"a\":{\"text\":\"one\"}}}");
        assertThat(catalog.copySnapshotSections(changed, ClusterState.EMPTY).sections())
                .containsOnlyKeys("notes");
        assertThat(logged).containsExactly("Note b deleted");
    }

    @Test
    void anEmptySectionIsShownOnlyWhereItsPlaceAsksForIt() {
        Section<Note> always =
                notes.shown(new SectionDisplay<>(Place.COORDINATION, "all", all -> Json.of(all.stored())));
        SectionCatalog catalog =
                new SectionCatalog(() -> List.of(always, notes.shown(SectionDisplay.asStored("some"))));

        assertThat(catalog.show(ClusterState.EMPTY, Place.COORDINATION, false)).hasToString("{\"all\":{}}");
        assertThat(catalog.show(ClusterState.EMPTY, Place.METADATA, false)).isEqualTo(JsonObject.EMPTY);
    }

    @Test
    void restoredEntriesReplaceTheirNamesakesAndLeaveTheRest() {
        SectionCatalog catalog = new SectionCatalog(() -> List.of(notes.inSnapshots()));
        ClusterState snapshot = notes.put(ClusterState.EMPTY, "a", new Note("old"));

        assertThat(notes.in(catalog.copySnapshotSections(snapshot, state)))
                .isEqualTo(Map.of("a", new Note("old"), "b", new Note("two")));
    }

    @Test
    void aFirstWriteAsksForNoDeclaration() {
        SectionCatalog catalog = new SectionCatalog(() -> {
            throw new AssertionError("the declarations were loaded");
        });
        ClusterState written = HeldData.with(state, "uuid", 0, Reach.nothing(0));

        assertThatCode(() -> catalog.logChanges(state, written, (_, _, _) -> {}))
                .doesNotThrowAnyException();
    }

    @Test
    void aSecretSectionCannotBeLetOut() {
        assertThatThrownBy(() -> notes.secret().inSnapshots()).hasMessageContaining("secret");
        assertThatThrownBy(() -> notes.secret().loggedAs("Note")).hasMessageContaining("secret");
        assertThatThrownBy(() -> notes.shown(SectionDisplay.asStored("notes")).secret())
                .hasMessageContaining("secret");
    }
}
