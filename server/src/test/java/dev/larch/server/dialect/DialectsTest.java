package dev.larch.server.dialect;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.server.dialect.step.Step;
import dev.larch.server.dialect.step.StepChain;
import dev.larch.server.dialect.step.Treatment;
import dev.larch.server.rest.InnerRequests;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.RawRequest;
import dev.larch.server.rest.Routes;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The tables of the dialects. Nothing is served, so there is no node. */
class DialectsTest {
    private static final Map<String, Operation> REMOVED = Map.of(
            "PUT /_scripts/groovy/a", Operation.PUT_INDEXED_SCRIPT,
            "GET /_scripts/groovy/a", Operation.GET_INDEXED_SCRIPT,
            "DELETE /_scripts/groovy/a", Operation.DELETE_INDEXED_SCRIPT,
            "PUT /_warmer/a", Operation.PUT_WARMER,
            "GET /_warmer", Operation.GET_WARMER,
            "DELETE /a/_warmer/b", Operation.DELETE_WARMER,
            "GET /_search/exists", Operation.SEARCH_EXISTS,
            "GET /_suggest", Operation.SUGGEST,
            "GET /_mpercolate", Operation.PERCOLATE,
            "GET /_field_stats", Operation.FIELD_STATS);

    private final Routes routes = new Routes();
    private final Dialects dialects = new Dialects(routes, new InnerRequests(routes, null, null), null);

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "NATIVE")
    void everyDialectSaysSameTranslatedOrAbsentForEveryOperation(ApiVersion version) {
        Step step = dialects.chain(version).steps().getFirst();
        assertThat(Operation.values())
                .allSatisfy(operation -> assertThat(step.treatment(operation)).isNotNull());
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "NATIVE")
    void aRemovedOperationIsAbsentExactlyWhereItHasNoRoute(ApiVersion version) {
        StepChain chain = dialects.chain(version);
        REMOVED.forEach((call, operation) -> {
            String[] words = call.split(" ", -1);
            Routes.Route route = chain.ownRoute(RawRequest.of(words[0], words[1], _ -> null, new byte[0]));
            boolean absent = chain.steps().getFirst().treatment(operation) == Treatment.Untouched.ABSENT;
            assertThat(route == null ? null : route.endpoint().operation())
                    .as(call)
                    .isEqualTo(absent ? null : operation);
        });
    }

    @Test
    void version2PassesThroughTheStepsOfVersion6() {
        List<Step> steps = dialects.chain(ApiVersion.V2).steps();
        assertThat(steps.subList(1, steps.size()))
                .endsWith(dialects.chain(ApiVersion.V6).steps().toArray(Step[]::new));
        assertThat(dialects.chain(ApiVersion.V2).conventions().indexDefaults().values())
                .containsAllEntriesOf(dialects.chain(ApiVersion.V6)
                        .conventions()
                        .indexDefaults()
                        .values());
    }
}
