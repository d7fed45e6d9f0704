package dev.larch.server.api.tasks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.server.TestClient;
import dev.larch.server.embed.Larch;
import org.junit.jupiter.api.Test;

class TaskResultTest {

    /** Many rounds, since a finished task leaves its node's list a moment after its result is there. */
    @Test
    void aTaskThatWasSeenCompletedStaysCompleted() {
        try (Larch larch = Larch.builder().temporary().start()) {
            TestClient client = new TestClient(larch.uri());
            client.put("/trees/_doc/1?refresh=true", "{'name': 'larch'}").ok();
            for (int round = 0; round < 100; round++) {
                String task = "/_tasks/"
                        + client.post("/trees/_update_by_query?wait_for_completion=false&conflicts=proceed")
                                .string("task");
                assertThat(client.get(task + "?wait_for_completion=true").bool("completed"))
                        .isTrue();
                assertThat(client.get("/_tasks?actions=*byquery").text()).doesNotContain("byquery");
                assertThat(client.get(task).bool("completed")).isTrue();
                client.delete(task).ok();
            }
        }
    }
}
