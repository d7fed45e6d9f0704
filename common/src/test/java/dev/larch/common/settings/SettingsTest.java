package dev.larch.common.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SettingsTest {
    private static final Setting<Integer> SIZE = Setting.integer("pool.size", 4, 1);
    private static final SettingCatalog CATALOG = new SettingCatalog(List.of(SIZE, Setting.text("attr.*", "")));

    @Test
    void nestedAndDottedKeysAreTheSame() {
        Settings settings = Settings.from(JsonText.parseObject("{\"a\": {\"b.c\": 1, \"d\": [true]}}"));
        assertThat(settings.toFlatJson()).hasToString("{\"a.b.c\":\"1\",\"a.d\":[\"true\"]}");
        assertThat(settings.toNestedJson()).hasToString("{\"a\":{\"b\":{\"c\":\"1\"},\"d\":[\"true\"]}}");
    }

    @Test
    void aNullResetsByPattern() {
        Settings update = Settings.from(JsonObject.of("a.*", null).with("a.c", 3));
        Settings updated = Settings.of(Map.of("a.b", 1, "z", 2)).updatedWith(update);
        assertThat(updated).isEqualTo(Settings.of(Map.of("a.c", 3, "z", 2)));
    }

    @Test
    void theCatalogNamesWhatIsWrong() {
        CATALOG.validate(Settings.of(Map.of("attr.rack", "r1")));
        assertThatThrownBy(() -> CATALOG.validate(Settings.of(Map.of("pool.sise", 1))))
                .hasMessage("unknown setting [pool.sise] did you mean [pool.size]?");
        assertThatThrownBy(() -> CATALOG.validate(Settings.of(Map.of("pool.size", 0))))
                .hasMessage("Failed to parse value [0] for setting [pool.size] must be >= 1");
    }
}
