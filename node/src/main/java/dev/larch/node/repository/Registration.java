package dev.larch.node.repository;

import dev.larch.cluster.state.Section;
import dev.larch.cluster.state.SectionDisplay;
import dev.larch.common.json.JsonObject;

/** A repository as the user registered it. Each node reads its {@link RepositorySettings} from this. */
public record Registration(String type, JsonObject settings) {
    public static final Section<Registration> SECTION = Section.of(
                    "repositories", Registration::parse, Registration::toJson)
            .shown(SectionDisplay.asStored("repositories"))
            .loggedAs("Repository");

    private static Registration parse(JsonObject json) {
        return new Registration(json.fields("repository").string("type", ""), json.object("settings"));
    }

    public JsonObject toJson() {
        return JsonObject.of("type", type).with("settings", settings);
    }
}
