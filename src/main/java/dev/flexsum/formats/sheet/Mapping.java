package dev.flexsum.formats.sheet;

import dev.flexsum.device.DeviceField;
import dev.flexsum.device.DeviceType;
import dev.flexsum.device.value.Unit;
import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.formats.table.Column;
import dev.flexsum.formats.table.Measure;
import dev.flexsum.formats.table.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Which columns of a table give which field: those that the caller names, and then those whose headers name one. */
public final class Mapping {
    /** What lists of charging sessions call the fields that a car needs, without case or punctuation. */
    private static final List<Map.Entry<String, String>> SESSION_HEADERS = List.of(
            Map.entry("arrival", "(utc)?(connect(ion)?time|plug(ged)?in(time)?|(transaction|session)start)(utc)?"),
            Map.entry(
                    "departure",
                    "(utc)?(disconnect(ion)?time|plug(ged)?out(time)?|(transaction|session)(stop|end))(utc)?"),
            Map.entry("energyKwh", "kwh(delivered|total)|total(kwh|energykwh)"));

    private final Table table;
    private final ImportOptions options;
    private final Map<String, List<Column>> byField = new LinkedHashMap<>();
    private final Map<String, List<Column>> rivals = new LinkedHashMap<>();
    private final Map<DeviceField, Optional<Measure>> units = new HashMap<>();

    /** Asks for the ids of the fleet's stored sites only where a column might hold them. */
    public Mapping(Table table, ImportOptions options, Supplier<Set<String>> storedSites) {
        this.table = table;
        this.options = options;
        options.columns().forEach((field, headers) -> {
            if (!headers.isEmpty()) {
                byField.put(
                        field,
                        headers.stream()
                                .map(header -> table.column("column." + field, header, false))
                                .toList());
            }
        });
        List<Column> named = byField.values().stream().flatMap(List::stream).toList();
        Map<String, List<Column>> suggested = new LinkedHashMap<>();
        for (Column column : table.columns()) {
            FieldNames.suggestedBy(column.header(), column.unit())
                    .filter(field -> !options.columns().containsKey(field))
                    .filter(field -> !((field.equals(FieldNames.TYPE) || field.equals(FieldNames.SITE))
                            && named.contains(column)))
                    .ifPresent(field -> suggested
                            .computeIfAbsent(field, key -> new ArrayList<>())
                            .add(column));
        }
        suggested.forEach((field, columns) -> (columns.size() == 1 ? byField : rivals).put(field, columns));
        Optional<DeviceType> fixedType =
                Optional.ofNullable(options.fixed().get(FieldNames.TYPE)).flatMap(RowReader::typeNamed);
        dropUnlessOfSites(suggested, new SiteColumns(table, columns(FieldNames.TYPE), fixedType), storedSites);
        Optional<DeviceType> only = byField.containsKey(FieldNames.TYPE) ? Optional.empty() : fixedType;
        only.ifPresent(this::dropOtherFields);
        if (only.equals(DeviceType.named("ev"))) {
            SESSION_HEADERS.forEach(session -> findBySynonym(session.getKey(), session.getValue()));
        }
    }

    private void dropUnlessOfSites(
            Map<String, List<Column>> suggested, SiteColumns file, Supplier<Set<String>> storedSites) {
        List<String> doubtful = new ArrayList<>(suggested.keySet());
        doubtful.removeIf(field -> !FieldNames.isAboutSites(field));
        if (doubtful.isEmpty() || file.hasSiteRows()) {
            return;
        }
        List<Column> sites = suggested.get(FieldNames.SITE);
        if (sites != null && file.holdSiteIds(sites, suggested.keySet(), storedSites)) {
            doubtful.remove(FieldNames.SITE);
        } else if (sites != null) {
            table.notes()
                    .add(Table.headers(sites)
                            + " was not read as site, since it names no site of the file or the fleet;"
                            + " column.site reads it all the same, and column.tags.site keeps it as a tag");
        }
        doubtful.forEach(byField::remove);
        doubtful.forEach(rivals::remove);
    }

    /** Only where nothing else gives the field, and one column alone could. */
    private void findBySynonym(String field, String synonyms) {
        List<Column> found = table.columns().stream()
                .filter(column -> Column.key(column.header()).matches(synonyms))
                .filter(column -> byField.values().stream().noneMatch(used -> used.contains(column)))
                .toList();
        if (found.size() == 1
                && Stream.of(byField, rivals, options.columns(), options.fixed())
                        .noneMatch(given -> given.containsKey(field))) {
            byField.put(field, found);
            table.notes().add(Table.headers(found) + " was read as " + field + "; column." + field + " names another");
        }
    }

    private void dropOtherFields(DeviceType type) {
        Predicate<String> other = name -> !options.columns().containsKey(name)
                && FieldNames.field(name).isPresent()
                && type.field(name).isEmpty();
        byField.keySet().removeIf(other);
        rivals.keySet().removeIf(other);
    }

    /** The headers that are read, by field. */
    public Map<String, List<String>> headers() {
        Map<String, List<String>> headers = new LinkedHashMap<>();
        byField.forEach((field, columns) ->
                headers.put(field, columns.stream().map(Column::header).toList()));
        return headers;
    }

    public List<String> ignoredHeaders() {
        List<Column> ignored = new ArrayList<>(table.columns());
        ignored.removeAll(byField.values().stream().flatMap(List::stream).collect(Collectors.toSet()));
        return ignored.stream().map(Column::header).toList();
    }

    List<String> fields() {
        return List.copyOf(byField.keySet());
    }

    /** None where the file does not hold the field. */
    List<Column> columns(String field) {
        return byField.getOrDefault(field, List.of());
    }

    /** A fault in a row's field. Where the file has no column for the field, its name stands in. */
    public Fault fault(int line, String field, String detail) {
        List<Column> columns = columns(field);
        return Fault.inFile(line, columns.isEmpty() ? field : columns.get(0).header(), detail);
    }

    /** The unit of a field's column; nothing stands for the field's own. */
    Optional<Measure> unit(DeviceField field) {
        return units.computeIfAbsent(
                field,
                key -> Optional.ofNullable(options.units().get(field.name()))
                        .or(() -> statedUnit(field))
                        .filter(unit -> FieldNames.fits(unit, field)));
    }

    private Optional<Measure> statedUnit(DeviceField field) {
        return columns(field.name()).stream()
                .findFirst()
                .flatMap(column -> PriceUnits.isPrice(field)
                        ? PriceUnits.ofColumn(field, column)
                        : Optional.ofNullable(column.unit()));
    }

    /** Refuses what would spoil every row, in one message instead of one a row. */
    void check() {
        rivals.forEach((field, columns) -> {
            throw table.invalidHeader(
                    columns.get(1), Table.headers(columns) + " all name " + field + "; choose with column." + field);
        });
        for (String field : List.of(FieldNames.ID, FieldNames.TYPE)) {
            if (columns(field).isEmpty() && !options.fixed().containsKey(field)) {
                String example = field.equals(FieldNames.ID) ? "row-{line}" : "battery";
                throw table.invalidHeader(
                        null,
                        "no column gives %s. Give column.%s=HEADER, or as in set.%s=%s; the headers are %s"
                                .formatted(field, field, field, example, Table.headers(table.columns())));
            }
        }
        byField.keySet().forEach(name -> FieldNames.field(name).ifPresent(this::checkUnit));
    }

    private void checkUnit(DeviceField field) {
        Optional<Measure> stated = statedUnit(field);
        Measure given = options.units().get(field.name());
        if (stated.isEmpty() || field.unit() == Unit.NONE) {
            return;
        }
        Column column = columns(field.name()).get(0);
        String says = "the file gives " + Faults.quote(column.header()) + " in "
                + stated.get().symbol();
        if (given == null && !FieldNames.fits(stated.get(), field)) {
            throw table.invalidHeader(
                    column,
                    says + ", which is no unit for " + field.name() + "; if that is wrong, give unit." + field.name());
        }
        if (given == null
                && (stated.get().isReactive()
                        ? field.unit() != Unit.KVAR
                        : stated.get().isApparent() && field.unit() != Unit.KVA)) {
            table.notes()
                    .add(says + ", which is another kind of power than " + field.name()
                            + "; it was read as if it were the same");
        }
        if (given != null && given.factor().compareTo(stated.get().factor()) != 0) {
            table.notes().add(says + ", but it was read in " + given.symbol() + " as asked");
        }
    }
}
