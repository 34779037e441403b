FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /build
COPY .mvn .mvn
COPY pom.xml .
COPY src/main src/main
RUN --mount=type=cache,target=/root/.m2 mvn --batch-mode --no-transfer-progress -Dmaven.test.skip=true package
RUN java -Djarmode=tools -jar target/flexsum.jar extract --layers --destination layers

FROM eclipse-temurin:17-jre
RUN useradd --uid 10001 --user-group --no-create-home flexsum && install -d -o flexsum -g flexsum /data
WORKDIR /app
# The libraries change least often, so they come first.
COPY --from=build /build/layers/dependencies/ ./
COPY --from=build /build/layers/spring-boot-loader/ ./
COPY --from=build /build/layers/snapshot-dependencies/ ./
COPY --from=build /build/layers/application/ ./
USER 10001:10001
# A container is reached on its own address, so the service starts only once access is set up.
ENV SERVER_ADDRESS=0.0.0.0
ENV FLEXSUM_DATADIR=/data
ENV JDK_JAVA_OPTIONS="-XX:MaxRAMPercentage=70 -XX:+UseG1GC -XX:+ExitOnOutOfMemoryError"
EXPOSE 8080
ENTRYPOINT ["java", "-jar", "flexsum.jar"]
