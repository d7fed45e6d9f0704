package dev.larch.server.api.monitoring.replies;

import dev.larch.node.monitoring.machine.DiskFigures;
import dev.larch.node.monitoring.machine.JvmFigures;
import dev.larch.node.monitoring.machine.OsFigures;
import dev.larch.node.monitoring.machine.ProcessFigures;
import java.util.List;

/** Writes the statistics of a node's machine, process, JVM and disk. */
record MachineSections(StatsWriter out) {
    void os(OsFigures os) {
        out.begin("cpu").count("percent", os.cpuPercent());
        if (!os.loadByMinutes().isEmpty()) {
            out.begin("load_average");
            os.loadByMinutes().forEach((minutes, load) -> out.put(minutes + "m", load));
            out.end();
        }
        out.end();
        memory(os.memory());
        amounts(out.begin("swap"), os.swap()).end();
    }

    void memory(OsFigures.Memory memory) {
        amounts(out.begin("mem"), memory)
                .count("free_percent", memory.freePercent())
                .count("used_percent", memory.usedPercent())
                .end();
    }

    private static StatsWriter amounts(StatsWriter out, OsFigures.Memory memory) {
        return out.bytes("total", memory.totalBytes())
                .bytes("free", memory.freeBytes())
                .bytes("used", memory.usedBytes());
    }

    void process(ProcessFigures process) {
        out.count("open_file_descriptors", process.openFiles()).count("max_file_descriptors", process.maxFiles());
        out.begin("cpu")
                .count("percent", process.cpuPercent())
                .millis("total", process.cpuMillis())
                .end();
        out.begin("mem").bytes("total_virtual", process.virtualBytes()).end();
    }

    void jvm(JvmFigures jvm) {
        out.millis("uptime", jvm.uptimeMillis());
        out.begin("mem")
                .bytes("heap_used", jvm.heap().usedBytes())
                .count("heap_used_percent", jvm.heap().usedPercent())
                .bytes("heap_committed", jvm.heap().committedBytes())
                .bytes("heap_max", jvm.heap().maxBytes())
                .bytes("heap_allocated", jvm.allocatedBytes())
                .bytes("non_heap_used", jvm.nonHeap().usedBytes())
                .bytes("non_heap_committed", jvm.nonHeap().committedBytes())
                .byName("pools", jvm.pools(), this::pool)
                .end();
        out.begin("threads")
                .count("count", jvm.threads())
                .count("peak_count", jvm.peakThreads())
                .end();
        out.begin("gc").byName("collectors", jvm.collectors(), this::collector).end();
        out.begin("buffer_pools");
        for (JvmFigures.BufferPool pool : jvm.bufferPools()) {
            out.begin(pool.name())
                    .count("count", pool.count())
                    .bytes("used", pool.usedBytes())
                    .bytes("total_capacity", pool.capacityBytes())
                    .end();
        }
        out.end();
        out.begin("classes")
                .count("current_loaded_count", jvm.classes().current())
                .count("total_loaded_count", jvm.classes().loaded())
                .count("total_unloaded_count", jvm.classes().unloaded())
                .end();
    }

    private void pool(JvmFigures.HeapPool pool) {
        out.bytes("used", pool.usedBytes())
                .bytes("max", pool.maxBytes())
                .bytes("peak_used", pool.peakUsedBytes())
                .bytes("peak_max", pool.peakMaxBytes());
    }

    private void collector(JvmFigures.Collector collector) {
        out.count("collection_count", collector.collections()).millis("collection_time", collector.millis());
    }

    void disk(DiskFigures disk) {
        out.begin("total");
        space(disk.space());
        out.end().objects("data", List.of(disk), only -> {
            out.put("path", only.path()).put("mount", only.mount()).put("type", only.type());
            space(only.space());
        });
        DiskFigures.Activity activity = disk.activity();
        if (activity != null) {
            out.begin("io_stats").objects("devices", List.of(activity), only -> {
                out.put("device_name", only.device());
                activity(only);
            });
            out.begin("total");
            activity(activity);
            out.end().end();
        }
    }

    void space(DiskFigures.Space space) {
        out.bytes("total", space.totalBytes())
                .bytes("free", space.freeBytes())
                .bytes("available", space.availableBytes());
    }

    private void activity(DiskFigures.Activity activity) {
        out.count("operations", activity.reads() + activity.writes())
                .count("read_operations", activity.reads())
                .count("write_operations", activity.writes())
                .count("read_kilobytes", activity.readKilobytes())
                .count("write_kilobytes", activity.writtenKilobytes())
                .millis("io_time", activity.busyMillis());
    }
}
