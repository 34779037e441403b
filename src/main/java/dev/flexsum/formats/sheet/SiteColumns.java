package dev.flexsum.formats.sheet;

import dev.flexsum.formats.table.Column;
import dev.flexsum.formats.table.Table;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Tells whether a file speaks of our sites. Exports of charging sessions have columns such as "Site" and "Price per kWh"
 * that mean something else, so such a header alone is not enough.
 */
record SiteColumns(Table table, RowTypes types) {

    /**
     * Whether some columns hold the ids of sites, in a file without site rows. They do if one value is a stored site's. In
     * a file that spells all types as we do, they also do if the fleet has any site, or if the file has an owner's cost, as
     * our own exports have.
     *
     * @param fields those that the file's headers name
     */
    boolean holdSiteIds(List<Column> columns, Set<String> fields, Supplier<Set<String>> storedSites) {
        Set<String> sites = storedSites.get();
        if (types.fixed().isEmpty()) {
            return !sites.isEmpty() || fields.stream().anyMatch(SiteColumns::isOwnersCost);
        }
        return !sites.isEmpty()
                && table.anyRow(row -> columns.stream()
                        .anyMatch(column ->
                                sites.contains(row.cell(column.index()).text())));
    }

    private static boolean isOwnersCost(String field) {
        return !FieldNames.isAboutSites(field)
                && FieldNames.field(field).filter(PriceUnits::isPrice).isPresent();
    }
}
