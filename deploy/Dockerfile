# A server for the CPU. This image has not been built or run by the project.
# From the top of the checkout: docker build -f deploy/Dockerfile -t macroion .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN mvn -q -B -Dmaven.test.skip=true -pl cli -am package

FROM eclipse-temurin:17-jdk
COPY --from=build /source/cli/target/lib /opt/macroion/lib
COPY --from=build /source/cli/target/macroion.jar /opt/macroion/
USER 10001:10001
EXPOSE 50051
# No shell stands before Java, so it gets SIGTERM itself and drains.
ENTRYPOINT ["java", "-XX:MaxRAMPercentage=75", "-XX:+UseSerialGC", "-XX:PretenureSizeThreshold=4m", \
    "-jar", "/opt/macroion/macroion.jar"]
CMD ["serve", "--host", "0.0.0.0", "--tls-cert", "/run/secrets/cert.pem", \
     "--tls-key", "/run/secrets/key.pem", "--token-file", "/run/secrets/token"]
