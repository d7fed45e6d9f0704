package dev.larch.server.architecture;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaCodeUnitAccess;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import dev.larch.common.json.ErrorJson;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.json.JsonWritable;
import dev.larch.common.json.JsonWriter;
import dev.larch.node.ingest.IngestStats;
import dev.larch.node.ingest.pipeline.IngestCounters;
import dev.larch.node.scripts.Scripts;
import dev.larch.node.search.shards.SearchCounts;
import java.util.List;
import org.junit.jupiter.api.Test;

/** {@code node} returns statistics as records, and {@code server} prints them. */
class StatisticsTest {
    private static final String STATISTICS = "dev.larch.node.monitoring";

    @Test
    void theStatisticsOfANodeWriteNoJson() {
        ArchRuleDefinition.noClasses()
                .that()
                .resideInAPackage(STATISTICS + "..")
                .or()
                .belongToAnyOf(SearchCounts.class, IngestStats.class, IngestCounters.class, Scripts.Stats.class)
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(
                        JsonWriter.class, JsonWritable.class, JsonText.class, JsonObject.Builder.class, ErrorJson.class)
                .check(MainClasses.ALL);
    }

    /** Mappings are JSON, and may be read to count what they use. */
    @Test
    void theyMakeNoTreeAndHoldNone() {
        List<JavaClass> statistics = MainClasses.ALL.stream()
                .filter(type -> type.getPackageName().startsWith(STATISTICS))
                .toList();
        assertThat(statistics).isNotEmpty();
        assertThat(statistics.stream()
                        .flatMap(type -> type.getCodeUnitAccessesFromSelf().stream())
                        .filter(StatisticsTest::makesJson))
                .isEmpty();
        assertThat(statistics.stream()
                        .flatMap(type -> type.getFields().stream())
                        .filter(field -> field.getAllInvolvedRawTypes().stream().anyMatch(StatisticsTest::isJson)))
                .isEmpty();
    }

    private static boolean makesJson(JavaCodeUnitAccess<?> access) {
        return isJson(access.getTargetOwner())
                && (access.getName().equals("<init>")
                        || isJson(access.getTarget().getRawReturnType()));
    }

    private static boolean isJson(JavaClass type) {
        return type.isAssignableTo(Json.class);
    }
}
