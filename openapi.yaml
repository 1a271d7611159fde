openapi: 3.1.0
info:
  title: hfray
  description: HF sky-wave propagation from 3D magneto-ionic ray tracing. Units end the names. Latitude is north-positive, longitude east-positive, and azimuth clockwise from north. Errors are RFC 9457 problem documents whose `field` names the culprit.
  version: 0.2.0
  license:
    name: MIT
    identifier: MIT
servers:
- url: /
security:
- {}
- apiKey: []
paths:
  /v1/trace:
    post:
      operationId: trace
      summary: Trace a fan of rays
      tags:
      - predictions
      parameters:
      - name: format
        in: query
        description: The form of the answer. Without it, the Accept header chooses.
        schema:
          type: string
          enum:
          - json
          - svg
          - geojson
          - csv
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TraceRequest'
            example:
              tx:
                lat: 40
                lon: -90
              rx:
                lat: 80
                lon: -90
              time: '1991-07-15T18:00:00Z'
              f107: 200
              kp: 5
              by: +
              frequency_mhz: 12
              elevation_deg:
                from: 2
                to: 40
                step: 2
      responses:
        '200':
          description: The answer.
          headers:
            Hfray-Warnings:
              description: The codes of the answer's warnings, if it has any.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TraceResponse'
            image/svg+xml:
              schema:
                type: string
                allOf:
                - required:
                  - length
                  properties:
                    length:
                      type: 'null'
            application/geo+json:
              schema:
                type: object
                required:
                - type
                - features
            text/csv:
              schema:
                type: string
                allOf:
                - required:
                  - length
                  properties:
                    length:
                      type: 'null'
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '408':
          $ref: '#/components/responses/TooSlow'
        '413':
          $ref: '#/components/responses/BodyTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedEncoding'
        '422':
          $ref: '#/components/responses/Refused'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
  /v1/profile:
    post:
      operationId: profile
      summary: Give the electron density above one place
      tags:
      - predictions
      parameters:
      - name: format
        in: query
        description: The form of the answer. Without it, the Accept header chooses.
        schema:
          type: string
          enum:
          - json
          - svg
          - csv
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ProfileRequest'
            example:
              at: JN58td
              time: '2024-03-20T12:00:00Z'
              f107: 150
              kp: 2
              height_km:
                from: 60
                to: 600
                step: 10
      responses:
        '200':
          description: The answer.
          headers:
            Hfray-Warnings:
              description: The codes of the answer's warnings, if it has any.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ProfileResponse'
            image/svg+xml:
              schema:
                type: string
                allOf:
                - required:
                  - length
                  properties:
                    length:
                      type: 'null'
            text/csv:
              schema:
                type: string
                allOf:
                - required:
                  - length
                  properties:
                    length:
                      type: 'null'
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '408':
          $ref: '#/components/responses/TooSlow'
        '413':
          $ref: '#/components/responses/BodyTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedEncoding'
        '422':
          $ref: '#/components/responses/Refused'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
  /v1/section:
    post:
      operationId: section
      summary: Give the electron density in vertical planes through the transmitter
      tags:
      - predictions
      parameters:
      - name: format
        in: query
        description: The form of the answer. Without it, the Accept header chooses.
        schema:
          type: string
          enum:
          - json
          - svg
          - csv
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SectionRequest'
            example:
              tx:
                lat: 40
                lon: -90
              rx:
                lat: 80
                lon: -90
              time: '1991-07-15T18:00:00Z'
              f107: 200
              kp: 5
              by: +
              bearing_offset_deg:
              - -5
              - 0
              - 5
              range_km:
                from: 0
                to: 4400
                step: 100
              height_km:
                from: 100
                to: 600
                step: 10
      responses:
        '200':
          description: The answer.
          headers:
            Hfray-Warnings:
              description: The codes of the answer's warnings, if it has any.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SectionResponse'
            image/svg+xml:
              schema:
                type: string
                allOf:
                - required:
                  - length
                  properties:
                    length:
                      type: 'null'
            text/csv:
              schema:
                type: string
                allOf:
                - required:
                  - length
                  properties:
                    length:
                      type: 'null'
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '408':
          $ref: '#/components/responses/TooSlow'
        '413':
          $ref: '#/components/responses/BodyTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedEncoding'
        '422':
          $ref: '#/components/responses/Refused'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
  /v1/link:
    post:
      operationId: link
      summary: Find the rays, MUF, signal and reliability of one circuit
      tags:
      - predictions
      parameters:
      - name: format
        in: query
        description: The form of the answer. Without it, the Accept header chooses.
        schema:
          type: string
          enum:
          - json
          - svg
          - csv
          - paths
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/LinkRequest'
            example:
              tx: FN30
              rx: IO91
              time: '2024-03-20T15:00:00Z'
              f107: 150
              kp: 2
              frequency_mhz:
              - 14.1
              - 18.1
              - 21.1
              - 24.9
              - 28.2
              power_w: 100
              tx_antenna: yagi
              signal: cw
      responses:
        '200':
          description: The answer.
          headers:
            Hfray-Warnings:
              description: The codes of the answer's warnings, if it has any.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LinkResponse'
            image/svg+xml:
              schema:
                type: string
                allOf:
                - required:
                  - length
                  properties:
                    length:
                      type: 'null'
            text/csv:
              schema:
                type: string
                allOf:
                - required:
                  - length
                  properties:
                    length:
                      type: 'null'
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '408':
          $ref: '#/components/responses/TooSlow'
        '413':
          $ref: '#/components/responses/BodyTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedEncoding'
        '422':
          $ref: '#/components/responses/Refused'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
  /v1/forecast:
    post:
      operationId: forecast
      summary: Give the link for each hour of a day, with the best frequency
      tags:
      - predictions
      parameters:
      - name: format
        in: query
        description: The form of the answer. Without it, the Accept header chooses.
        schema:
          type: string
          enum:
          - json
          - svg
          - csv
          - paths
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ForecastRequest'
            example:
              tx: IO91
              rx: KM17
              time: '2024-03-20T00:00:00Z'
              f107: 150
              kp: 2
              frequency_mhz:
              - 3.6
              - 7.1
              - 14.1
              - 21.1
              - 28.2
              signal: cw
      responses:
        '200':
          description: The answer.
          headers:
            Hfray-Warnings:
              description: The codes of the answer's warnings, if it has any.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ForecastResponse'
            image/svg+xml:
              schema:
                type: string
                allOf:
                - required:
                  - length
                  properties:
                    length:
                      type: 'null'
            text/csv:
              schema:
                type: string
                allOf:
                - required:
                  - length
                  properties:
                    length:
                      type: 'null'
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '408':
          $ref: '#/components/responses/TooSlow'
        '413':
          $ref: '#/components/responses/BodyTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedEncoding'
        '422':
          $ref: '#/components/responses/Refused'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
  /v1/network:
    post:
      operationId: network
      summary: 'Rank many sites: which one, on which frequency, at what hour'
      tags:
      - predictions
      parameters:
      - name: format
        in: query
        description: The form of the answer. Without it, the Accept header chooses.
        schema:
          type: string
          enum:
          - json
          - svg
          - geojson
          - csv
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NetworkRequest'
            example:
              tx:
                lat: 44
                lon: -20
              time: '2024-03-20T00:00:00Z'
              f107: 150
              kp: 2
              hours: 24
              signal: vara
              tx_antenna: vertical
              rx_antenna: dipole
              sites:
              - name: Falmouth
                at: IO70
                frequency_mhz:
                - 3.6
                - 7.1
                - 14.1
              - name: Horta
                at: HM58
                frequency_mhz:
                - 7.1
                - 10.1
              - name: Halifax
                at: FN84
                frequency_mhz:
                - 10.1
                - 14.1
                - 21.1
      responses:
        '200':
          description: The answer.
          headers:
            Hfray-Warnings:
              description: The codes of the answer's warnings, if it has any.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NetworkResponse'
            image/svg+xml:
              schema:
                type: string
                allOf:
                - required:
                  - length
                  properties:
                    length:
                      type: 'null'
            application/geo+json:
              schema:
                type: object
                required:
                - type
                - features
            text/csv:
              schema:
                type: string
                allOf:
                - required:
                  - length
                  properties:
                    length:
                      type: 'null'
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '408':
          $ref: '#/components/responses/TooSlow'
        '413':
          $ref: '#/components/responses/BodyTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedEncoding'
        '422':
          $ref: '#/components/responses/Refused'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
  /v1/coverage:
    post:
      operationId: coverage
      summary: Map signal and reliability round a transmitter
      tags:
      - predictions
      parameters:
      - name: format
        in: query
        description: The form of the answer. Without it, the Accept header chooses.
        schema:
          type: string
          enum:
          - json
          - svg
          - geojson
          - csv
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CoverageRequest'
            example:
              tx: JN58td
              time: '2024-03-20T12:00:00Z'
              f107: 150
              kp: 2
              frequency_mhz: 21.1
              max_range_km: 3000
              grid_deg: 3
              signal: cw
      responses:
        '200':
          description: The answer.
          headers:
            Hfray-Warnings:
              description: The codes of the answer's warnings, if it has any.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CoverageResponse'
            image/svg+xml:
              schema:
                type: string
                allOf:
                - required:
                  - length
                  properties:
                    length:
                      type: 'null'
            application/geo+json:
              schema:
                type: object
                required:
                - type
                - features
            text/csv:
              schema:
                type: string
                allOf:
                - required:
                  - length
                  properties:
                    length:
                      type: 'null'
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '408':
          $ref: '#/components/responses/TooSlow'
        '413':
          $ref: '#/components/responses/BodyTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedEncoding'
        '422':
          $ref: '#/components/responses/Refused'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
  /v1/station:
    post:
      operationId: station
      summary: Say from a station's log whether its antenna is working
      tags:
      - predictions
      parameters:
      - name: format
        in: query
        description: The form of the answer. Without it, the Accept header chooses.
        schema:
          type: string
          enum:
          - json
          - svg
          - csv
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/StationRequest'
            example:
              f107: 150
              kp: 2
              antenna:
                type: dipole
                height_m: 10
              power_w: 0.2
              reports:
              - time: '2024-03-20T12:00Z'
                tx: JN58
                rx: IO91
                frequency_mhz: 14.1
                snr_db: -6
              - time: '2024-03-21T14:00Z'
                tx: JN58
                rx: IN80
                frequency_mhz: 14.1
                snr_db: -12
              - time: '2024-03-22T20:00Z'
                tx: JN58
                rx: JO59
                frequency_mhz: 7.04
                snr_db: -9
      responses:
        '200':
          description: The answer.
          headers:
            Hfray-Warnings:
              description: The codes of the answer's warnings, if it has any.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StationResponse'
            image/svg+xml:
              schema:
                type: string
                allOf:
                - required:
                  - length
                  properties:
                    length:
                      type: 'null'
            text/csv:
              schema:
                type: string
                allOf:
                - required:
                  - length
                  properties:
                    length:
                      type: 'null'
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '408':
          $ref: '#/components/responses/TooSlow'
        '413':
          $ref: '#/components/responses/BodyTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedEncoding'
        '422':
          $ref: '#/components/responses/Refused'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
  /v1/backscatter:
    post:
      operationId: backscatter
      summary: Give a radar's echoes from land and sea, by range, frequency and time
      tags:
      - predictions
      parameters:
      - name: format
        in: query
        description: The form of the answer. Without it, the Accept header chooses.
        schema:
          type: string
          enum:
          - json
          - svg
          - csv
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BackscatterRequest'
            example:
              tx:
                lat: -23.5
                lon: 133.7
              azimuth_deg: 325
              time: '2024-03-20T09:00:00Z'
              f107: 110
              kp: 2
              frequency_mhz:
                from: 5
                to: 40
                step: 0.5
              power_w: 10000
      responses:
        '200':
          description: The answer.
          headers:
            Hfray-Warnings:
              description: The codes of the answer's warnings, if it has any.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BackscatterResponse'
            image/svg+xml:
              schema:
                type: string
                allOf:
                - required:
                  - length
                  properties:
                    length:
                      type: 'null'
            text/csv:
              schema:
                type: string
                allOf:
                - required:
                  - length
                  properties:
                    length:
                      type: 'null'
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '408':
          $ref: '#/components/responses/TooSlow'
        '413':
          $ref: '#/components/responses/BodyTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedEncoding'
        '422':
          $ref: '#/components/responses/Refused'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
  /v1/sky:
    post:
      operationId: sky
      summary: Give the great circle, the Sun, the auroral ovals and the conditions, for a map
      tags:
      - predictions
      parameters:
      - name: format
        in: query
        description: The form of the answer. Without it, the Accept header chooses.
        schema:
          type: string
          enum:
          - json
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SkyRequest'
            example:
              tx: FN30
              rx: IO91
              time: '2024-03-20T18:00:00Z'
              kp: 4
      responses:
        '200':
          description: The answer.
          headers:
            Hfray-Warnings:
              description: The codes of the answer's warnings, if it has any.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SkyResponse'
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '408':
          $ref: '#/components/responses/TooSlow'
        '413':
          $ref: '#/components/responses/BodyTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedEncoding'
        '422':
          $ref: '#/components/responses/Refused'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
  /v1/antenna:
    post:
      operationId: antenna
      summary: Give the gain of an antenna by azimuth and elevation
      tags:
      - predictions
      parameters:
      - name: format
        in: query
        description: The form of the answer. Without it, the Accept header chooses.
        schema:
          type: string
          enum:
          - json
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AntennaRequest'
            example:
              antenna:
                type: dipole
                height_m: 10
              frequency_mhz: 20m
      responses:
        '200':
          description: The answer.
          headers:
            Hfray-Warnings:
              description: The codes of the answer's warnings, if it has any.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AntennaResponse'
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '408':
          $ref: '#/components/responses/TooSlow'
        '413':
          $ref: '#/components/responses/BodyTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedEncoding'
        '422':
          $ref: '#/components/responses/Refused'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
  /v1/deck:
    post:
      operationId: deck
      summary: Run a Jones and Stephenson card deck
      tags:
      - predictions
      parameters:
      - name: format
        in: query
        description: The form of the answer. Without it, the Accept header chooses.
        schema:
          type: string
          enum:
          - json
          - listing
          - raysets
      - name: density
        in: query
        description: CHAPX, VCHAPX, DCHAPT, LINEAR, QPARAB, BULGE, EXPX, TABLEX or AKPMODEL. The default is CHAPX, unless the cards call for one of the last two
        schema:
          type: string
      - name: perturbation
        in: query
        description: WAVE (the default), WAVE2, TROUGH, TORUS, DTORUS, SHOCK, DOPPLER or NONE; W150 turns it on
        schema:
          type: string
      - name: field
        in: query
        description: DIPOLY (the default if W201 is set), CONSTY, CUBEY, NONE, or with AKPMODEL, IGRF
        schema:
          type: string
      - name: collisions
        in: query
        description: EXPZ2 (the default if W251 is set), EXPZ, CONSTZ, TABLEZ, NONE, or AKPMODEL for those of its ionosphere
        schema:
          type: string
      - name: index
        in: query
        description: appleton_hartree (the default) or sen_wyller
        schema:
          type: string
      - name: ionosphere
        in: query
        description: 'What AKPMODEL samples: hlism (the default if it is installed), blended or global'
        schema:
          type: string
      - name: smoothing
        in: query
        description: 'How AKPMODEL fits it: akp1991 (the default), akp or spline'
        schema:
          type: string
      - name: environment_id
        in: query
        description: A cached fit for AKPMODEL to use, in place of W111 to W126
        schema:
          type: string
      requestBody:
        required: true
        content:
          text/plain:
            schema:
              type: string
            example: |
              EX1  A CHAPMAN LAYER WITH A TRAVELLING WAVE, FROM SLOUGH
                1 1.                  ORDINARY MODE
                4 51.5         1      TRANSMITTER LATITUDE
                5 -0.6         1      TRANSMITTER LONGITUDE
                7 9.                  FREQUENCY, MHZ
               11 160.         1      AZIMUTH
               15 10.          1      FIRST ELEVATION
               16 70.          1      LAST ELEVATION
               17 20.          1      ELEVATION STEP
               22 3.                  HOPS: TO A RECEIVER ON THE GROUND, TWO LANDINGS
               24 80.6         1      LATITUDE OF THE DIPOLE'S POLE
               25 -72.7        1      LONGITUDE OF THE DIPOLE'S POLE
               57 2.                  PRINT THE PHASE PATH
               58 2.                  PRINT THE ABSORPTION
               59 2.                  PRINT THE DOPPLER SHIFT
               72 1.                  WRITE RAYSETS
              101 7.5                 CHAPX: CRITICAL FREQUENCY, MHZ
              102 280.                CHAPX: PEAK HEIGHT, KM
              103 55.                 CHAPX: SCALE HEIGHT, KM
              104 0.5                 CHAPX: ALPHA
              150 1.                  TURN THE PERTURBATION ON
              151 230.                WAVE: HEIGHT, KM
              152 80.                 WAVE: DEPTH, KM
              153 0.05                WAVE: AMPLITUDE
              154 0.15                WAVE: SPEED, KM/S
              155 300.                WAVE: HORIZONTAL WAVELENGTH, KM
              156 200.                WAVE: VERTICAL WAVELENGTH, KM
              201 0.85                DIPOLY: GYROFREQUENCY AT THE EQUATOR, MHZ
              251 4.6E4               EXPZ2: FIRST TERM, PER S
              252 100.                EXPZ2: AT THIS HEIGHT, KM
              253 0.15                EXPZ2: ITS DECAY, PER KM
              254 800.                EXPZ2: SECOND TERM, PER S
              255 200.                EXPZ2: AT THIS HEIGHT, KM
              256 0.005               EXPZ2: ITS DECAY, PER KM
                                      END OF RUN
              EX2  THE SAME IN THE OTHER MODE, UP TO A RECEIVER AT 150 KM
                1 -1.                 EXTRAORDINARY MODE
               20 150.                RECEIVER HEIGHT, KM
               22 2.                  HOPS: THROUGH THAT HEIGHT GOING UP AND COMING DOWN
                                      END OF RUN
          application/json:
            schema:
              type: object
              description: The models to run a deck with. Those left out are inferred from its cards.
              properties:
                density:
                  oneOf:
                  - $ref: '#/components/schemas/DeckDensity'
                    description: The density model.
                  - type: 'null'
                perturbation:
                  oneOf:
                  - $ref: '#/components/schemas/DeckPerturbation'
                    description: The perturbation, which W150 turns on.
                  - type: 'null'
                field:
                  oneOf:
                  - $ref: '#/components/schemas/DeckField'
                    description: The magnetic field.
                  - type: 'null'
                collisions:
                  oneOf:
                  - $ref: '#/components/schemas/DeckCollisions'
                    description: The collision frequency.
                  - type: 'null'
                index:
                  oneOf:
                  - $ref: '#/components/schemas/RefractiveIndex'
                    description: The refractive index.
                  - type: 'null'
                ionosphere:
                  oneOf:
                  - $ref: '#/components/schemas/DeckIonosphere'
                    description: The ionosphere that AKPMODEL samples.
                  - type: 'null'
                smoothing:
                  oneOf:
                  - $ref: '#/components/schemas/SmoothingMethod'
                    description: How AKPMODEL fits it.
                  - type: 'null'
                environment_id:
                  type:
                  - string
                  - 'null'
                  description: A cached fit for AKPMODEL to use, in place of W111 to W126.
                deck:
                  type: string
                  description: The cards, one a line.
              required:
              - deck
              additionalProperties: false
            example:
              deck: |
                EX1  A CHAPMAN LAYER WITH A TRAVELLING WAVE, FROM SLOUGH
                  1 1.                  ORDINARY MODE
                  4 51.5         1      TRANSMITTER LATITUDE
                  5 -0.6         1      TRANSMITTER LONGITUDE
                  7 9.                  FREQUENCY, MHZ
                 11 160.         1      AZIMUTH
                 15 10.          1      FIRST ELEVATION
                 16 70.          1      LAST ELEVATION
                 17 20.          1      ELEVATION STEP
                 22 3.                  HOPS: TO A RECEIVER ON THE GROUND, TWO LANDINGS
                 24 80.6         1      LATITUDE OF THE DIPOLE'S POLE
                 25 -72.7        1      LONGITUDE OF THE DIPOLE'S POLE
                 57 2.                  PRINT THE PHASE PATH
                 58 2.                  PRINT THE ABSORPTION
                 59 2.                  PRINT THE DOPPLER SHIFT
                 72 1.                  WRITE RAYSETS
                101 7.5                 CHAPX: CRITICAL FREQUENCY, MHZ
                102 280.                CHAPX: PEAK HEIGHT, KM
                103 55.                 CHAPX: SCALE HEIGHT, KM
                104 0.5                 CHAPX: ALPHA
                150 1.                  TURN THE PERTURBATION ON
                151 230.                WAVE: HEIGHT, KM
                152 80.                 WAVE: DEPTH, KM
                153 0.05                WAVE: AMPLITUDE
                154 0.15                WAVE: SPEED, KM/S
                155 300.                WAVE: HORIZONTAL WAVELENGTH, KM
                156 200.                WAVE: VERTICAL WAVELENGTH, KM
                201 0.85                DIPOLY: GYROFREQUENCY AT THE EQUATOR, MHZ
                251 4.6E4               EXPZ2: FIRST TERM, PER S
                252 100.                EXPZ2: AT THIS HEIGHT, KM
                253 0.15                EXPZ2: ITS DECAY, PER KM
                254 800.                EXPZ2: SECOND TERM, PER S
                255 200.                EXPZ2: AT THIS HEIGHT, KM
                256 0.005               EXPZ2: ITS DECAY, PER KM
                                        END OF RUN
                EX2  THE SAME IN THE OTHER MODE, UP TO A RECEIVER AT 150 KM
                  1 -1.                 EXTRAORDINARY MODE
                 20 150.                RECEIVER HEIGHT, KM
                 22 2.                  HOPS: THROUGH THAT HEIGHT GOING UP AND COMING DOWN
                                        END OF RUN
              density: CHAPX
      responses:
        '200':
          description: The answer.
          headers:
            Hfray-Warnings:
              description: The codes of the answer's warnings, if it has any.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeckResponse'
            text/plain:
              schema:
                type: string
                allOf:
                - required:
                  - length
                  properties:
                    length:
                      type: 'null'
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '406':
          $ref: '#/components/responses/NotAcceptable'
        '408':
          $ref: '#/components/responses/TooSlow'
        '413':
          $ref: '#/components/responses/BodyTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedEncoding'
        '422':
          $ref: '#/components/responses/Refused'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
  /v1/environments/{id}:
    get:
      operationId: environment
      summary: 'Give a cached fit: its inputs, nodes and coefficients'
      tags:
      - predictions
      parameters:
      - name: id
        in: path
        required: true
        description: The `environment.id` of an earlier answer.
        schema:
          type: string
          pattern: ^[0-9a-f]{32}$
      responses:
        '200':
          description: The answer.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/EnvironmentResponse'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '422':
          $ref: '#/components/responses/Refused'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
  /healthz:
    get:
      operationId: healthz
      summary: Say that the server is alive
      tags:
      - operations
      security: []
      responses:
        '200':
          description: The answer.
          content:
            application/json:
              schema:
                type: object
                required:
                - status
                - version
                properties:
                  status:
                    type: string
                  version:
                    type: string
  /readyz:
    get:
      operationId: readyz
      summary: Say whether the server wants requests
      tags:
      - operations
      security: []
      responses:
        '200':
          description: The answer.
          content:
            application/json:
              schema:
                type: object
                required:
                - status
                - version
                properties:
                  status:
                    type: string
                  version:
                    type: string
        '503':
          $ref: '#/components/responses/Unavailable'
  /metrics:
    get:
      operationId: metrics
      summary: Give the Prometheus metrics
      tags:
      - operations
      security: []
      responses:
        '200':
          description: The answer.
          content:
            text/plain:
              schema:
                type: string
components:
  schemas:
    Antenna:
      oneOf:
      - $ref: '#/components/schemas/AntennaType'
        description: A type with its defaults.
      - $ref: '#/components/schemas/AntennaDetails'
        description: A type with details.
      - $ref: '#/components/schemas/Designation'
        description: A curtain that is cut for each frequency.
      description: 'An antenna: the name of a type, a curtain''s designation, or an object with the type and its details.'
    AntennaDetails:
      type: object
      description: An antenna in detail. A member that its type does not use is refused.
      required:
      - type
      properties:
        type:
          $ref: '#/components/schemas/AntennaType'
          description: The type of antenna.
        bearing_deg:
          type:
          - number
          - 'null'
          format: double
          description: |-
            Where the antenna faces: a wire's broadside, a beam's boom, a curtain's boresight, a table's azimuth 0 or NEC's
            x axis. Default: at the other end, to which a NEC pattern turns its main lobe.
          maximum: 360
          minimum: -360
        height_m:
          type:
          - number
          - 'null'
          format: double
          description: The height of a `dipole`, `inverted_v` or `end_fed` (default 10), or of a `yagi` (default 15).
          maximum: 500
          minimum: 1
        ground:
          oneOf:
          - $ref: '#/components/schemas/Ground'
            description: 'The ground under the antenna, and the land that its ground wave crosses. Default: `average`.'
          - type: 'null'
        gain_dbi:
          oneOf:
          - $ref: '#/components/schemas/GainTable'
            description: |-
              For `fixed`, the gain. For `yagi`, the gain in free space (default 7.5). For `pattern`,
              the table, ground included, indexed `[frequency][azimuth][elevation]` without the axes
              that are left out.
          - type: 'null'
        front_to_back_db:
          type:
          - number
          - 'null'
          format: double
          description: 'The front-to-back ratio of a `yagi`. Default: 20.'
          maximum: 60
          minimum: 0
        elevation_deg:
          type:
          - array
          - 'null'
          items:
            type: number
            format: double
          description: The elevations of a `pattern`, up to 90. Below the first, the gain falls to a null at the horizon.
        azimuth_deg:
          type:
          - array
          - 'null'
          items:
            type: number
            format: double
          description: The azimuths of a `pattern`, clockwise from its bearing. The last joins up with the first.
        frequency_mhz:
          type:
          - array
          - 'null'
          items:
            type: number
            format: double
          description: The frequencies of a `pattern`. It serves up to 15 % beyond them.
        polarisation:
          oneOf:
          - $ref: '#/components/schemas/Polarisation'
            description: |-
              For `isotropic`, `fixed`, `pattern` and `file`. Default: what a NEC file shows, or else the O
              and X waves get half the power each and there is no ground wave.
          - type: 'null'
        length_m:
          type:
          - number
          - 'null'
          format: double
          description: |-
            The length of an `end_fed` (2 to 200; default: half a wavelength) or a `whip` (0.5 to 15;
            default 2.5).
          maximum: 200
          minimum: 0.5
        apex_angle_deg:
          type:
          - number
          - 'null'
          format: double
          description: |-
            The angle between the legs of an `inverted_v`. Default: 120. It is widened where the ends
            would hang below 2 m.
          maximum: 180
          minimum: 60
        designation:
          type:
          - string
          - 'null'
          description: For a `curtain`, such as `HR 4/4/0.5`.
        design_mhz:
          type:
          - number
          - 'null'
          format: double
          description: 'The frequency that a `curtain`, or a curtain''s `file`, was built for. Default: it is cut for each.'
          maximum: 100
          minimum: 1
        slew_deg:
          type:
          - number
          - 'null'
          format: double
          description: 'How far the feed of a `curtain` slews its beam, clockwise from its bearing. Default: 0.'
          maximum: 45
          minimum: -45
        text:
          type:
          - string
          - 'null'
          description: 'The content of a `file`: a VOACAP antenna of type 0, 1, 11, 13 or 14, or the output of nec2c or 4nec2.'
      additionalProperties: false
    AntennaPeak:
      type: object
      description: The direction of an antenna's greatest gain.
      required:
      - azimuth_deg
      - elevation_deg
      - gain_dbi
      properties:
        azimuth_deg:
          type: number
          format: double
          description: One of the answer's azimuths.
        elevation_deg:
          type: number
          format: double
          description: One of its elevations.
        gain_dbi:
          type: number
          format: double
          description: The gain there.
    AntennaRequest:
      type: object
      description: A request for the pattern of an antenna.
      required:
      - antenna
      properties:
        antenna:
          $ref: '#/components/schemas/Antenna'
          description: An antenna, as for `tx_antenna`.
        frequency_mhz:
          oneOf:
          - $ref: '#/components/schemas/Frequencies'
            description: |-
              One frequency, or a band such as "20m". The default is 14.1, or the middle of a table that
              does not serve that.
          - type: 'null'
        frequency_khz:
          type:
          - number
          - 'null'
          format: double
          description: In place of `frequency_mhz`.
          maximum: 300000
          minimum: 100
      additionalProperties: false
    AntennaResponse:
      type: object
      description: The pattern of an antenna when it transmits.
      required:
      - frequency_mhz
      - peak
      - azimuth_deg
      - elevation_deg
      - gain_dbi
      - warnings
      properties:
        frequency_mhz:
          type: number
          format: double
          description: The frequency.
        serves:
          oneOf:
          - $ref: '#/components/schemas/ServedBand'
            description: The frequencies that a table serves. Absent if the antenna serves them all.
          - type: 'null'
        peak:
          $ref: '#/components/schemas/AntennaPeak'
          description: The direction of the greatest gain; the first, if several are equal.
        azimuth_deg:
          type: array
          items:
            type: number
            format: double
          description: Clockwise from the other end of the circuit, or from north if the antenna has a `bearing_deg`.
        elevation_deg:
          type: array
          items:
            type: number
            format: double
          description: From the horizon to the zenith.
        gain_dbi:
          type: array
          items:
            type: array
            items:
              type: number
              format: double
          description: Indexed `[azimuth][elevation]`, with the effect of the ground.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Caveats.
    AntennaType:
      type: string
      description: |-
        `dipole` is a horizontal half-wave and `vertical` a quarter-wave on the ground, both cut for
        each frequency. So are `inverted_v` and, unless it has a length, `end_fed`. `whip` is a short
        rod on the ground. `fixed` has the same gain everywhere; `pattern` is a table of your own, and
        `file` the text of a VOACAP or NEC pattern file. `curtain` is a broadcaster's array of dipoles.
      enum:
      - isotropic
      - fixed
      - dipole
      - vertical
      - yagi
      - pattern
      - inverted_v
      - end_fed
      - whip
      - file
      - curtain
    ApIndex:
      oneOf:
      - type: number
        maximum: 400
        minimum: 0
      - type: array
        items:
          type: number
          maximum: 400
          minimum: 0
        minItems: 1
      description: The mean ap of the last 24 hours, or three-hour values, oldest first, of which the last holds `time`. The last 13 are used.
    AuroralOval:
      type: object
      description: The edges of an auroral oval, as rings whose last point joins up with the first.
      required:
      - poleward
      - equatorward
      properties:
        poleward:
          type: array
          items:
            $ref: '#/components/schemas/Coordinates'
          description: The edge nearer the magnetic pole.
        equatorward:
          type: array
          items:
            $ref: '#/components/schemas/Coordinates'
          description: The other edge.
    BackscatterRequest:
      type: object
      description: A request for the echoes that land and sea return to a radar at `tx`.
      properties:
        tx:
          oneOf:
          - $ref: '#/components/schemas/Place'
            description: The transmitter.
          - type: 'null'
        rx:
          oneOf:
          - $ref: '#/components/schemas/Place'
            description: The receiver.
          - type: 'null'
        path:
          oneOf:
          - $ref: '#/components/schemas/WayChoice'
            description: |-
              The `short` (default) or the `long` way round to `rx`. A link, a forecast or a network also
              takes `both`, and gives the better way at each frequency.
          - type: 'null'
        earth:
          oneOf:
          - $ref: '#/components/schemas/EarthShape'
            description: 'The figure of the Earth: `sphere` (default) or `wgs84`.'
          - type: 'null'
        time:
          oneOf:
          - $ref: '#/components/schemas/Time'
            description: The instant. An analytic medium needs none.
          - type: 'null'
        f107:
          type:
          - number
          - 'null'
          format: double
          description: |-
            The smoothed 10.7 cm solar flux, in solar flux units. A server that has space weather looks
            it up if it is left out, and likewise `kp`, `ap`, `by`, `xray_w_m2` and `protons_pfu`.
          maximum: 500
          minimum: 50
        sunspot_number:
          type:
          - number
          - 'null'
          format: double
          description: |-
            In place of `f107`: the 12-month smoothed number on the scale in use before 2015 (version
            1). For today's numbers use `sunspot_number_v2`.
          maximum: 400
          minimum: 0
        sunspot_number_v2:
          type:
          - number
          - 'null'
          format: double
          description: 'In place of `f107`: the 12-month smoothed number as SILSO has published it since July 2015.'
          maximum: 570
          minimum: 0
        kp:
          oneOf:
          - $ref: '#/components/schemas/Kp'
            description: Geomagnetic activity. The default is 2, with a warning.
          - type: 'null'
        ap:
          oneOf:
          - $ref: '#/components/schemas/ApIndex'
            description: Recent geomagnetic activity, which improves the storm term.
          - type: 'null'
        by:
          oneOf:
          - $ref: '#/components/schemas/BySign'
            description: The sign of By, for the high-latitude models.
          - type: 'null'
        observations:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Observation'
          description: |-
            Ionosonde soundings, which correct `global` and `blended`. Those within 8 days of `time`
            are used.
          maxItems: 100000
        ionosondes:
          type:
          - boolean
          - 'null'
          description: |-
            On a server that has ionosondes, a request without `observations` uses their last week of
            soundings. Send false to do without them.
        xray_w_m2:
          oneOf:
          - $ref: '#/components/schemas/XrayFlux'
            description: A flare, which absorbs on the day side in `global` and `blended`.
          - type: 'null'
        protons_pfu:
          type:
          - number
          - 'null'
          format: double
          description: The flux of solar protons above 10 MeV, which absorb in the polar caps of those models.
          maximum: 1000000
          minimum: 0
        ionosphere:
          oneOf:
          - $ref: '#/components/schemas/Ionosphere'
            description: The model of the ionosphere.
          - type: 'null'
        smoothing:
          oneOf:
          - $ref: '#/components/schemas/Smoothing'
            description: How the sampled model is fitted for the tracer.
          - type: 'null'
        environment_id:
          type:
          - string
          - 'null'
          description: The `environment.id` of an earlier answer. It stands in for all the other shared fields.
          pattern: ^[0-9a-f]{32}$
        azimuth_deg:
          type:
          - number
          - 'null'
          format: double
          description: The direction in which the radar looks. Without it, that of `rx`.
          maximum: 360
          minimum: -360
        frequency_mhz:
          oneOf:
          - $ref: '#/components/schemas/Frequencies'
            description: |-
              Frequencies: a number, a band such as "20m", an array or {"from", "to", "step"}. The default
              is 5 to 30 MHz in steps of 0.25.
          - type: 'null'
        frequency_khz:
          oneOf:
          - $ref: '#/components/schemas/Sweep'
            description: In place of `frequency_mhz`.
          - type: 'null'
        hours:
          type:
          - integer
          - 'null'
          description: How long to go on sounding, from `time`. The default is `1`.
          maximum: 168
          minimum: 1
          x-default: 1
        step_min:
          type:
          - number
          - 'null'
          format: double
          description: The time from one sounding to the next. The default is `60`.
          maximum: 1440
          minimum: 0.1
          x-default: 60
        max_range_km:
          type:
          - number
          - 'null'
          format: double
          description: The group range of the last gate, one way. The default is `5000`.
          maximum: 15000
          minimum: 500
          x-default: 5000
        range_step_km:
          type:
          - number
          - 'null'
          format: double
          description: The width of a range gate. The power in a gate grows in proportion. The default is `20`.
          maximum: 500
          minimum: 1
          x-default: 20
        beamwidth_deg:
          type:
          - number
          - 'null'
          format: double
          description: |-
            The width of the sector whose echoes are counted. The power grows in proportion, since the
            whole sector has the ionosphere, the ground and the gains of `azimuth_deg`. The default is `10`.
          maximum: 360
          minimum: 0.1
          x-default: 10
        power_w:
          type:
          - number
          - 'null'
          format: double
          description: The power into the transmitting antenna. The default is `100`.
          maximum: 10000000
          minimum: 1.0e-6
          x-default: 100
        power_kw:
          type:
          - number
          - 'null'
          format: double
          description: In place of `power_w`.
          maximum: 10000
          minimum: 1.0e-9
        power_dbm:
          type:
          - number
          - 'null'
          format: double
          description: In place of `power_w`.
          maximum: 100
          minimum: -30
        power_dbw:
          type:
          - number
          - 'null'
          format: double
          description: In place of `power_w`.
          maximum: 70
          minimum: -60
        tx_antenna:
          oneOf:
          - $ref: '#/components/schemas/Antenna'
            description: The transmitting antenna; isotropic by default. Without a bearing it points along `azimuth_deg`.
          - type: 'null'
        rx_antenna:
          oneOf:
          - $ref: '#/components/schemas/Antenna'
            description: The same for the receiving antenna, which is also at `tx`.
          - type: 'null'
        mode:
          oneOf:
          - $ref: '#/components/schemas/Modes'
            description: The magneto-ionic modes. The default is `O` and `X`; `none` cannot go with them.
          - type: 'null'
        max_hops:
          type:
          - integer
          - 'null'
          description: The most hops on the way out, and on the way back. The default is `2`.
          maximum: 8
          minimum: 1
          x-default: 2
        min_elevation_deg:
          oneOf:
          - $ref: '#/components/schemas/HorizonChoice'
            description: The lowest elevation that the radar's horizon allows; 0 by default.
          - type: 'null'
      allOf:
      - anyOf:
        - required:
          - tx
          - azimuth_deg
          properties:
            tx:
              $ref: '#/components/schemas/Place'
            azimuth_deg:
              type: number
        - required:
          - tx
          - rx
          properties:
            tx:
              $ref: '#/components/schemas/Place'
            rx:
              $ref: '#/components/schemas/Place'
        - required:
          - environment_id
          properties:
            environment_id:
              type: string
      additionalProperties: false
    BackscatterResponse:
      type: object
      description: The echoes from land and sea, by time, frequency and group range.
      required:
      - environment
      - tx
      - azimuth_deg
      - beamwidth_deg
      - power_w
      - times
      - frequency_mhz
      - group_range_km
      - power_dbw
      - leading_edge_km
      - warnings
      properties:
        environment:
          $ref: '#/components/schemas/EnvironmentUsed'
          description: The ionosphere at the first time.
        tx:
          $ref: '#/components/schemas/Coordinates'
          description: The radar.
        azimuth_deg:
          type: number
          format: double
          description: The direction in which it looks.
        beamwidth_deg:
          type: number
          format: double
          description: The width of the sector whose echoes are counted.
        power_w:
          type: number
          format: double
          description: The power into the transmitting antenna.
        times:
          type: array
          items:
            type: string
          description: The instants of the soundings.
        frequency_mhz:
          type: array
          items:
            type: number
            format: double
          description: In the order asked for.
        group_range_km:
          type: array
          items:
            type: number
            format: double
          description: 'The middle of each range gate, one way: the speed of light times half of the echo''s delay.'
        power_dbw:
          type: array
          items:
            type: array
            items:
              type: array
              items:
                type:
                - number
                - 'null'
                format: double
          description: |-
            The mean power in each gate, out of the receiving antenna, as `[time][frequency][range]`. Null
            where there is no echo above −300 dBW.
        leading_edge_km:
          type: array
          items:
            type: array
            items:
              type:
              - number
              - 'null'
              format: double
          description: |-
            The least group range of a ray that lands, however weak, as `[time][frequency]`. Null if none
            lands within the gates.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Caveats on this answer.
    BandLearnt:
      type: object
      description: One band of a station.
      required:
      - frequency_mhz
      - spots
      - offset_db
      properties:
        frequency_mhz:
          type: number
          format: double
          description: The mean of its reports.
        spots:
          type: integer
          description: The times that the station heard, or was heard.
          minimum: 0
        offset_db:
          type: number
          format: double
          description: The mean over those reports.
    Bottomside:
      type: string
      description: What lies under HLISM, whose own densities near 100 km are far too high for a D region.
      enum:
      - global
      - '1991'
      - native
    BySign:
      oneOf:
      - type: string
        enum:
        - +
        - '-'
        - positive
        - negative
      - type: number
      description: The sign of the interplanetary magnetic field's By. Of a number, only the sign counts.
    CollisionModel:
      oneOf:
      - type: object
        description: The sum of two terms ν exp(−a (height − h)).
        required:
        - nu1_per_s
        - model
        properties:
          nu1_per_s:
            type: number
            format: double
          h1_km:
            type: number
            format: double
          a1_per_km:
            type: number
            format: double
          nu2_per_s:
            type: number
            format: double
          h2_km:
            type: number
            format: double
          a2_per_km:
            type: number
            format: double
          model:
            type: string
            enum:
            - EXPZ2
      - type: object
        description: One such term.
        required:
        - nu_per_s
        - model
        properties:
          nu_per_s:
            type: number
            format: double
          h0_km:
            type: number
            format: double
          a_per_km:
            type: number
            format: double
          model:
            type: string
            enum:
            - EXPZ
      - type: object
        description: Constant above `hmin_km`, and zero below.
        required:
        - nu_per_s
        - model
        properties:
          nu_per_s:
            type: number
            format: double
          hmin_km:
            type: number
            format: double
          model:
            type: string
            enum:
            - CONSTZ
      - type: object
        description: A smooth curve through a table of ascending heights.
        required:
        - height_km
        - nu_per_s
        - model
        properties:
          height_km:
            type: array
            items:
              type: number
              format: double
          nu_per_s:
            type: array
            items:
              type: number
              format: double
          model:
            type: string
            enum:
            - TABLEZ
      description: A collision frequency model. Parameters that are left out are zero.
    Conditions:
      type: object
      description: |-
        The published space weather at `time`, whatever the request gives. A member is absent if no
        source has it for then.
      required:
      - ionosondes
      properties:
        f107:
          oneOf:
          - $ref: '#/components/schemas/PublishedValue'
            description: The smoothed 10.7 cm solar flux.
          - type: 'null'
        kp:
          oneOf:
          - $ref: '#/components/schemas/PublishedValue'
            description: The planetary K index.
          - type: 'null'
        by:
          oneOf:
          - $ref: '#/components/schemas/PublishedValue'
            description: 'The sign of By, the east-west part of the solar wind''s magnetic field: 1 or −1.'
          - type: 'null'
        xray_w_m2:
          oneOf:
          - $ref: '#/components/schemas/PublishedValue'
            description: The Sun's flux from 0.1 to 0.8 nm.
          - type: 'null'
        protons_pfu:
          oneOf:
          - $ref: '#/components/schemas/PublishedValue'
            description: The flux of protons above 10 MeV.
          - type: 'null'
        ionosondes:
          type: array
          items:
            $ref: '#/components/schemas/LatestSounding'
          description: |-
            The latest sounding of each station in the week up to `time`, newest first. They have not
            been screened for wild values.
    Coordinates:
      type: object
      description: A place on the ground.
      required:
      - lat
      - lon
      properties:
        lat:
          type: number
          format: double
          description: Degrees north.
        lon:
          type: number
          format: double
          description: Degrees east, from −180 up to 180.
    CoverageCell:
      type: object
      description: Reception at one point of a coverage map. Levels are monthly medians.
      required:
      - lat
      - lon
      - distance_km
      - field_strength_dbuvm
      - method
      - snr_db
      - reliability
      - muf_mhz
      - elevation_deg
      properties:
        lat:
          type: number
          format: double
          description: 'The cell''s centre, in degrees north: a multiple of `grid_deg`.'
        lon:
          type: number
          format: double
          description: 'In degrees east, from −180 up to 180: a multiple of `grid_deg`.'
        distance_km:
          type: number
          format: double
          description: From the transmitter.
        field_strength_dbuvm:
          type: number
          format: double
          description: In dB above 1 µV/m.
        method:
          $ref: '#/components/schemas/FieldMethod'
          description: Whether that came from rays or from an estimate.
        mechanism:
          oneOf:
          - $ref: '#/components/schemas/Mechanism'
            description: What gives most of the reliability. Absent if nothing arrives on any day.
          - type: 'null'
        snr_db:
          type: number
          format: double
          description: The median signal-to-noise ratio in the system's `bandwidth_hz`.
        reliability:
          type: number
          format: double
          description: The share of the time that the SNR is enough, from 0 to 1.
        muf_mhz:
          type:
          - number
          - 'null'
          format: double
          description: The median MUF of the path to the cell; null if there is none.
        elevation_deg:
          type:
          - number
          - 'null'
          format: double
          description: The mean take-off angle of the rays that bring the signal; null if none does.
    CoverageRequest:
      type: object
      description: A request for reception over an area round `tx`.
      properties:
        tx:
          oneOf:
          - $ref: '#/components/schemas/Place'
            description: The transmitter.
          - type: 'null'
        rx:
          oneOf:
          - $ref: '#/components/schemas/Place'
            description: The receiver.
          - type: 'null'
        path:
          oneOf:
          - $ref: '#/components/schemas/WayChoice'
            description: |-
              The `short` (default) or the `long` way round to `rx`. A link, a forecast or a network also
              takes `both`, and gives the better way at each frequency.
          - type: 'null'
        earth:
          oneOf:
          - $ref: '#/components/schemas/EarthShape'
            description: 'The figure of the Earth: `sphere` (default) or `wgs84`.'
          - type: 'null'
        time:
          oneOf:
          - $ref: '#/components/schemas/Time'
            description: The instant. An analytic medium needs none.
          - type: 'null'
        f107:
          type:
          - number
          - 'null'
          format: double
          description: |-
            The smoothed 10.7 cm solar flux, in solar flux units. A server that has space weather looks
            it up if it is left out, and likewise `kp`, `ap`, `by`, `xray_w_m2` and `protons_pfu`.
          maximum: 500
          minimum: 50
        sunspot_number:
          type:
          - number
          - 'null'
          format: double
          description: |-
            In place of `f107`: the 12-month smoothed number on the scale in use before 2015 (version
            1). For today's numbers use `sunspot_number_v2`.
          maximum: 400
          minimum: 0
        sunspot_number_v2:
          type:
          - number
          - 'null'
          format: double
          description: 'In place of `f107`: the 12-month smoothed number as SILSO has published it since July 2015.'
          maximum: 570
          minimum: 0
        kp:
          oneOf:
          - $ref: '#/components/schemas/Kp'
            description: Geomagnetic activity. The default is 2, with a warning.
          - type: 'null'
        ap:
          oneOf:
          - $ref: '#/components/schemas/ApIndex'
            description: Recent geomagnetic activity, which improves the storm term.
          - type: 'null'
        by:
          oneOf:
          - $ref: '#/components/schemas/BySign'
            description: The sign of By, for the high-latitude models.
          - type: 'null'
        observations:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Observation'
          description: |-
            Ionosonde soundings, which correct `global` and `blended`. Those within 8 days of `time`
            are used.
          maxItems: 100000
        ionosondes:
          type:
          - boolean
          - 'null'
          description: |-
            On a server that has ionosondes, a request without `observations` uses their last week of
            soundings. Send false to do without them.
        xray_w_m2:
          oneOf:
          - $ref: '#/components/schemas/XrayFlux'
            description: A flare, which absorbs on the day side in `global` and `blended`.
          - type: 'null'
        protons_pfu:
          type:
          - number
          - 'null'
          format: double
          description: The flux of solar protons above 10 MeV, which absorb in the polar caps of those models.
          maximum: 1000000
          minimum: 0
        ionosphere:
          oneOf:
          - $ref: '#/components/schemas/Ionosphere'
            description: The model of the ionosphere.
          - type: 'null'
        smoothing:
          oneOf:
          - $ref: '#/components/schemas/Smoothing'
            description: How the sampled model is fitted for the tracer.
          - type: 'null'
        environment_id:
          type:
          - string
          - 'null'
          description: The `environment.id` of an earlier answer. It stands in for all the other shared fields.
          pattern: ^[0-9a-f]{32}$
        frequency_mhz:
          oneOf:
          - $ref: '#/components/schemas/Frequencies'
            description: One frequency, from 0.1 to 300 MHz, or a band such as "20m". It or `frequency_khz` is required.
          - type: 'null'
        frequency_khz:
          type:
          - number
          - 'null'
          format: double
          description: In place of `frequency_mhz`.
          maximum: 300000
          minimum: 100
        max_range_km:
          type:
          - number
          - 'null'
          format: double
          description: The radius of the area. The default is `5000`.
          maximum: 20000
          minimum: 50
          x-default: 5000
        grid_deg:
          type:
          - number
          - 'null'
          format: double
          description: The size of a cell. The default is 2, or less where that would give few cells.
          maximum: 30
          minimum: 0.05
        power_w:
          type:
          - number
          - 'null'
          format: double
          description: The power into the transmitting antenna. The default is `100`.
          maximum: 10000000
          minimum: 1.0e-6
          x-default: 100
        power_kw:
          type:
          - number
          - 'null'
          format: double
          description: In place of `power_w`.
          maximum: 10000
          minimum: 1.0e-9
        power_dbm:
          type:
          - number
          - 'null'
          format: double
          description: In place of `power_w`.
          maximum: 100
          minimum: -30
        power_dbw:
          type:
          - number
          - 'null'
          format: double
          description: In place of `power_w`.
          maximum: 70
          minimum: -60
        tx_antenna:
          oneOf:
          - $ref: '#/components/schemas/Antenna'
            description: The transmitting antenna; isotropic by default.
          - type: 'null'
        rx_antenna:
          oneOf:
          - $ref: '#/components/schemas/Antenna'
            description: The receiving antenna; isotropic by default.
          - type: 'null'
        noise:
          oneOf:
          - $ref: '#/components/schemas/NoiseChoice'
            description: 'The man-made noise at the receiver: a name, or dBW/Hz at 3 MHz; `residential` by default.'
          - type: 'null'
        signal:
          oneOf:
          - $ref: '#/components/schemas/Signal'
            description: What is sent, which sets the bandwidth and the SNR needed; `ssb` by default.
          - type: 'null'
        required_reliability:
          type:
          - number
          - 'null'
          format: double
          description: The reliability at which a frequency counts as usable, for the LUF. The default is `0.5`.
          maximum: 0.99
          minimum: 0.01
          x-default: 0.5
        mode:
          oneOf:
          - $ref: '#/components/schemas/Modes'
            description: The magneto-ionic modes. The default is `O` and `X`; `none` cannot go with them.
          - type: 'null'
        max_hops:
          type:
          - integer
          - 'null'
          description: The most hops of a path. The default is 8, plus 1 for each 2500 km or part of it.
          maximum: 40
          minimum: 1
        min_elevation_deg:
          oneOf:
          - $ref: '#/components/schemas/HorizonChoice'
            description: The lowest launch elevation that the transmitter's horizon allows.
          - type: 'null'
          description: The default is `0`.
          x-default: 0
        rx_min_elevation_deg:
          oneOf:
          - $ref: '#/components/schemas/HorizonChoice'
            description: The same for the rays that arrive at the receiver.
          - type: 'null'
          description: The default is `0`.
          x-default: 0
        reports:
          oneOf:
          - $ref: '#/components/schemas/ReportsField'
            description: |-
              Reception reports, which correct the prediction. They take the place of the server's, so
              `[]` means none. The limit is 200,000.
          - type: 'null'
        tx_id:
          type:
          - string
          - 'null'
          description: Which sender of the reports the transmitter is, so that what was learnt of it applies.
        rx_id:
          type:
          - string
          - 'null'
          description: The same for the receiver.
      allOf:
      - anyOf:
        - required:
          - tx
          properties:
            tx:
              $ref: '#/components/schemas/Place'
        - required:
          - environment_id
          properties:
            environment_id:
              type: string
      additionalProperties: false
    CoverageResponse:
      type: object
      description: The answer to a coverage request.
      required:
      - environment
      - tx
      - frequency_mhz
      - max_range_km
      - grid_deg
      - system
      - cells
      - warnings
      properties:
        environment:
          $ref: '#/components/schemas/EnvironmentUsed'
          description: The ionosphere that was traced through.
        tx:
          $ref: '#/components/schemas/Coordinates'
          description: The transmitter.
        frequency_mhz:
          type: number
          format: double
          description: The frequency.
        max_range_km:
          type: number
          format: double
          description: The radius of the area.
        grid_deg:
          type: number
          format: double
          description: |-
            The size of a cell in latitude and in longitude: the nearest to that asked for whose cells
            tile the Earth.
        system:
          $ref: '#/components/schemas/SystemUsed'
          description: The power and the signal's needs.
        cells:
          type: array
          items:
            $ref: '#/components/schemas/CoverageCell'
          description: Every cell whose centre is in range, south to north and then west to east.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Caveats.
    Crowding:
      type: object
      description: A band of heights that gets 2 × `nodes` more nodes.
      required:
      - centre_km
      - width_km
      - nodes
      properties:
        centre_km:
          type: number
          format: double
        width_km:
          type: number
          format: double
        nodes:
          type: number
          format: double
    DeckCollisions:
      type: string
      enum:
      - EXPZ2
      - EXPZ
      - CONSTZ
      - TABLEZ
      - AKPMODEL
      - NONE
    DeckDensity:
      type: string
      enum:
      - CHAPX
      - VCHAPX
      - DCHAPT
      - LINEAR
      - QPARAB
      - BULGE
      - EXPX
      - TABLEX
      - AKPMODEL
    DeckEvent:
      type: object
      description: A point on a ray. Paths, absorption and Doppler shift run from the transmitter.
      required:
      - label
      - hop
      - height_km
      - ground_range_km
      - lat
      - lon
      - wave_normal_elevation_deg
      - straight_line_km
      - group_path_km
      - phase_path_km
      - path_length_km
      - absorption_db
      - doppler_hz
      properties:
        label:
          $ref: '#/components/schemas/DeckLabel'
          description: The kind of event.
        rayset:
          type:
          - string
          - 'null'
          description: T, R, M, G, P or S, for an event that has a rayset record.
        hop:
          type: integer
          format: int32
          description: A hop ends where the ray meets the receiver's height, or turns short of it.
          minimum: 0
        height_km:
          type: number
          format: double
          description: Above the ground.
        extreme_height_km:
          type:
          - number
          - 'null'
          format: double
          description: |-
            At `GRND REF`, the greatest height since the last one. At `RCVR`, the height farthest from
            the receiver's since the last one.
        ground_range_km:
          type: number
          format: double
          description: The great-circle distance from the transmitter.
        lat:
          type: number
          format: double
          description: Degrees north.
        lon:
          type: number
          format: double
          description: Degrees east.
        azimuth_deviation_tx_deg:
          type:
          - number
          - 'null'
          format: double
          description: The launch azimuth less the bearing of the point; null above the transmitter.
        azimuth_deviation_local_deg:
          type:
          - number
          - 'null'
          format: double
          description: The wave normal's azimuth less that of the great circle from the transmitter.
        elevation_from_tx_deg:
          type:
          - number
          - 'null'
          format: double
          description: The elevation of the point as seen from the transmitter.
        wave_normal_elevation_deg:
          type: number
          format: double
          description: Negative on the way down.
        polarisation:
          type:
          - array
          - 'null'
          items:
            type: number
            format: double
          description: The real and imaginary parts of −iG/Y_L; null where it is infinite.
        straight_line_km:
          type: number
          format: double
          description: The length of the straight line from the transmitter.
        group_path_km:
          type: number
          format: double
          description: The speed of light times the delay.
        phase_path_km:
          type: number
          format: double
          description: The phase, as a distance in free space.
        path_length_km:
          type: number
          format: double
          description: The geometric length.
        absorption_db:
          type: number
          format: double
          description: The loss to collisions.
        doppler_hz:
          type: number
          format: double
          description: The shift that a changing density makes.
        error:
          type:
          - number
          - 'null'
          format: double
          description: κ²/Re n² − 1, which is zero on an exact ray; null where n vanishes.
    DeckField:
      type: string
      enum:
      - DIPOLY
      - CONSTY
      - CUBEY
      - IGRF
      - NONE
    DeckIonosphere:
      type: string
      enum:
      - hlism
      - blended
      - global
    DeckLabel:
      type: string
      description: |-
        The kind of event, as the 1975 program labels it. `STEP` is a routine line of W71, and `STOPPED`
        ends a ray for a reason that its `outcome` gives.
      enum:
      - XMTR
      - ENTR ION
      - EXIT ION
      - RCVR
      - MIN DIST
      - GRND REF
      - APOGEE
      - PERIGEE
      - MAX LAT
      - MAX LONG
      - WAVE REV
      - PENETRAT
      - STEP MAX
      - STEP
      - STOPPED
    DeckModels:
      type: object
      description: The models of a run, named as the options name them.
      required:
      - density
      - perturbation
      - field
      - collisions
      - index
      properties:
        density:
          type: string
          description: The electron density.
        perturbation:
          type: string
          description: '`NONE` unless W150 turns it on.'
        field:
          type: string
          description: The magnetic field.
        collisions:
          type: string
          description: The collision frequency.
        index:
          type: string
          description: The refractive index.
    DeckOutcome:
      type: string
      description: Why a ray ended. It is `completed` once it has made the hops of W22.
      enum:
      - completed
      - penetrated
      - step_limit
      - left_grid
      - trapped
      - evanescent
      - singular
    DeckPerturbation:
      type: string
      enum:
      - WAVE
      - WAVE2
      - TROUGH
      - TORUS
      - DTORUS
      - SHOCK
      - DOPPLER
      - NONE
    DeckRay:
      type: object
      description: One ray of a run. The angles are those of the wave normal.
      required:
      - frequency_mhz
      - mode
      - azimuth_deg
      - elevation_deg
      - outcome
      - events
      properties:
        frequency_mhz:
          type: number
          format: double
          description: The frequency.
        mode:
          $ref: '#/components/schemas/Mode'
          description: '`none` if the run has no magnetic field.'
        azimuth_deg:
          type: number
          format: double
          description: The launch azimuth, clockwise from north.
        elevation_deg:
          type: number
          format: double
          description: The launch elevation.
        outcome:
          $ref: '#/components/schemas/DeckOutcome'
          description: Why the ray ended.
        events:
          type: array
          items:
            $ref: '#/components/schemas/DeckEvent'
          description: The lines of the ray's listing.
    DeckResponse:
      type: object
      description: The results of a card deck.
      required:
      - runs
      - warnings
      properties:
        runs:
          type: array
          items:
            $ref: '#/components/schemas/DeckRun'
          description: In the order of the deck.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: The models that were assumed, the cards that had no effect, and other caveats.
    DeckRun:
      type: object
      description: 'One run: a title card and the cards under it.'
      required:
      - id
      - title
      - line
      - models
      - w
      - rays
      properties:
        id:
          type: string
          description: Columns 1-3 of the title card.
        title:
          type: string
          description: The rest of the title card.
        line:
          type: integer
          description: The line of the title card.
          minimum: 0
        models:
          $ref: '#/components/schemas/DeckModels'
          description: The models that were used.
        w:
          type: object
          description: The W values that are not zero, by index, in km and radians.
          additionalProperties:
            type: number
            format: double
          propertyNames:
            type: string
        environment:
          oneOf:
          - $ref: '#/components/schemas/EnvironmentUsed'
            description: The fit that AKPMODEL made or reused.
          - type: 'null'
        rays:
          type: array
          items:
            $ref: '#/components/schemas/DeckRay'
          description: In the order frequency, azimuth, elevation.
    Densities:
      oneOf:
      - type: array
        items:
          type: number
          minimum: 0
        minItems: 2
      - type: array
        items:
          type: array
          items:
            type: array
            items:
              type: number
              minimum: 0
            minItems: 2
          minItems: 1
        minItems: 1
      description: Electron densities, indexed [height] or [lat][lon][height].
    DensityModel:
      oneOf:
      - type: object
        description: A quasi-parabolic layer of half-thickness `ym_km`, or a plain parabola if `parabolic`.
        required:
        - fc_mhz
        - hm_km
        - ym_km
        - model
        properties:
          fc_mhz:
            type: number
            format: double
          hm_km:
            type: number
            format: double
          ym_km:
            type: number
            format: double
          parabolic:
            type: boolean
          model:
            type: string
            enum:
            - QPARAB
      - type: object
        description: A Chapman layer, with a tilt, a gradient and a ripple in latitude.
        required:
        - fc_mhz
        - hm_km
        - scale_km
        - alpha
        - model
        properties:
          fc_mhz:
            type: number
            format: double
          hm_km:
            type: number
            format: double
          scale_km:
            type: number
            format: double
          alpha:
            type: number
            format: double
          ripple:
            type: number
            format: double
          ripple_period_deg:
            type: number
            format: double
          gradient_per_rad:
            type: number
            format: double
          tilt_deg:
            type: number
            format: double
          model:
            type: string
            enum:
            - CHAPX
      - type: object
        description: Two Chapman layers with α = ½.
        required:
        - fc_mhz
        - hm_km
        - scale_km
        - model
        properties:
          fc_mhz:
            type: number
            format: double
          hm_km:
            type: number
            format: double
          scale_km:
            type: number
            format: double
          fc2_mhz:
            type: number
            format: double
          hm2_km:
            type: number
            format: double
          scale2_km:
            type: number
            format: double
          ripple:
            type: number
            format: double
          ripple_period_deg:
            type: number
            format: double
          gradient_per_rad:
            type: number
            format: double
          tilt_deg:
            type: number
            format: double
          model:
            type: string
            enum:
            - DCHAPT
      - type: object
        description: A Chapman layer whose scale height is the height over `chi`.
        required:
        - fc_mhz
        - hm_km
        - chi
        - model
        properties:
          fc_mhz:
            type: number
            format: double
          hm_km:
            type: number
            format: double
          chi:
            type: number
            format: double
          model:
            type: string
            enum:
            - VCHAPX
      - type: object
        description: A density that grows steadily from zero at `hmin_km`.
        required:
        - slope_cm3_per_km
        - model
        properties:
          slope_cm3_per_km:
            type: number
            format: double
          hmin_km:
            type: number
            format: double
          model:
            type: string
            enum:
            - LINEAR
      - type: object
        description: An equatorial F layer, raised over the equator and densest 16° either side of it.
        required:
        - model
        properties:
          model:
            type: string
            enum:
            - BULGE
      - type: object
        description: N₀ exp(a (height − h₀)).
        required:
        - n0_cm3
        - a_per_km
        - model
        properties:
          n0_cm3:
            type: number
            format: double
          h0_km:
            type: number
            format: double
          a_per_km:
            type: number
            format: double
          model:
            type: string
            enum:
            - EXPX
      - type: object
        description: A smooth curve through a table of ascending heights.
        required:
        - height_km
        - ne_cm3
        - model
        properties:
          height_km:
            type: array
            items:
              type: number
              format: double
          ne_cm3:
            type: array
            items:
              type: number
              format: double
          model:
            type: string
            enum:
            - TABLEX
      description: An electron density model. Parameters that are left out are zero.
    Designation:
      type: string
      description: 'A curtain''s designation: H, HR or HRS, then the dipoles in a row, the rows, and the lowest row''s height in wavelengths.'
      examples:
      - HR 4/4/0.5
      pattern: '[0-9]'
    DriversUsed:
      type: object
      description: The time and the solar and geomagnetic conditions that were really used.
      required:
      - time
      properties:
        time:
          type: string
          format: date-time
          description: The instant, in UTC.
        f107:
          type:
          - number
          - 'null'
          format: double
          description: |-
            The 10.7 cm solar flux in solar flux units; if a sunspot number was sent, what it became.
            Absent for an uploaded grid, as is `kp`.
        kp:
          type:
          - number
          - 'null'
          format: double
          description: The planetary K index; 0 for a model without disturbances.
        ap:
          type:
          - number
          - 'null'
          format: double
          description: The mean ap of the last 24 hours, if that was used.
        ap_history:
          type:
          - array
          - 'null'
          items:
            type: number
            format: double
          description: Three-hour values of ap, oldest first, if those were used.
        by:
          type:
          - string
          - 'null'
          description: The sign of By, `+` or `-`, if the model used it.
        xray_w_m2:
          type:
          - number
          - 'null'
          format: double
          description: The Sun's flux from 0.1 to 0.8 nm, if one was used.
        protons_pfu:
          type:
          - number
          - 'null'
          format: double
          description: The flux of protons above 10 MeV, if one was used.
        observations_digest:
          type:
          - string
          - 'null'
          description: A hash of the observations, if there were any. Their order does not change it.
    EarthShape:
      type: string
      description: The surface that places, heights and distances refer to.
      enum:
      - sphere
      - wgs84
    EnvironmentResponse:
      type: object
      description: 'A cached fit: what it was made from, and enough to evaluate it elsewhere.'
      required:
      - id
      - model
      - path
      - ionosphere
      - warnings
      properties:
        id:
          type: string
          description: The same on every replica of one version.
        model:
          $ref: '#/components/schemas/Model'
          description: The model that was sampled.
        drivers:
          oneOf:
          - $ref: '#/components/schemas/DriversUsed'
            description: Absent for an analytic medium.
          - type: 'null'
        path:
          $ref: '#/components/schemas/PathUsed'
          description: The great circle that the grid is laid along.
        ionosphere:
          type: object
          description: The model's options, with the defaults filled in.
        fit:
          oneOf:
          - $ref: '#/components/schemas/FitReport'
            description: How the fit went.
          - type: 'null'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Caveats on the model and the fit.
        function:
          oneOf:
          - $ref: '#/components/schemas/FitExport'
            description: The parameters, nodes and coefficients, before any `ionosphere.waves`. Absent for an analytic medium.
          - type: 'null'
    EnvironmentUsed:
      type: object
      description: The ionosphere behind an answer.
      required:
      - cached
      - model
      properties:
        id:
          type:
          - string
          - 'null'
          description: |-
            Send this as `environment_id` to use the same fit again. Absent where nothing was fitted,
            except in a map, whose fit is made when its id is first used.
        cached:
          type: boolean
          description: Whether the fit was already there, or was being computed for another request.
        model:
          $ref: '#/components/schemas/Model'
          description: The model that was used; `auto` has been resolved.
        drivers:
          oneOf:
          - $ref: '#/components/schemas/DriversUsed'
            description: Absent for an analytic medium, which has none.
          - type: 'null'
        space_weather:
          oneOf:
          - $ref: '#/components/schemas/SpaceWeatherUsed'
            description: Present if any of the drivers were looked up in published space weather.
          - type: 'null'
        observations:
          oneOf:
          - $ref: '#/components/schemas/ObservationsUsed'
            description: Present if there were observations, and the model takes them.
          - type: 'null'
        reports:
          oneOf:
          - $ref: '#/components/schemas/ReportsUsed'
            description: |-
              Present if reception reports were taken in. Of a forecast's or a network's environments, only the
              outermost has it.
          - type: 'null'
        fit:
          oneOf:
          - $ref: '#/components/schemas/FitReport'
            description: How the fit went. Absent where nothing was fitted.
          - type: 'null'
    FieldMethod:
      type: string
      description: Where a field strength came from.
      enum:
      - rays
      - estimate
    FieldModel:
      oneOf:
      - type: object
        description: A centred dipole, with the gyrofrequency `fh0_mhz` on the ground at its equator.
        required:
        - fh0_mhz
        - model
        properties:
          fh0_mhz:
            type: number
            format: double
          model:
            type: string
            enum:
            - DIPOLY
      - type: object
        description: The same gyrofrequency and dip everywhere. The field lies in the meridian of the pole.
        required:
        - fh0_mhz
        - model
        properties:
          fh0_mhz:
            type: number
            format: double
          dip_deg:
            type: number
            format: double
          model:
            type: string
            enum:
            - CONSTY
      - type: object
        description: The same dip everywhere, and a gyrofrequency that falls as the cube of the radius.
        required:
        - fh0_mhz
        - model
        properties:
          fh0_mhz:
            type: number
            format: double
          dip_deg:
            type: number
            format: double
          model:
            type: string
            enum:
            - CUBEY
      description: A magnetic field model.
    FitExport:
      type: object
      description: The fitted function. `docs/smoothing.md` gives the formula of each method.
      required:
      - parameters
      - origin_lat
      - origin_lon
      - bearing_deg
      - earth_radius_km
      - along_km
      - across_km
      - height_km
      - p0
      - ps
      - coefficients
      properties:
        parameters:
          $ref: '#/components/schemas/SmoothingUsed'
        origin_lat:
          type: number
          format: double
          description: The origin of the path frame.
        origin_lon:
          type: number
          format: double
        bearing_deg:
          type: number
          format: double
          description: The direction of the frame's first axis at its origin.
        earth_radius_km:
          type: number
          format: double
        along_km:
          type: array
          items:
            type: number
            format: double
          description: 'The nodes'' distances along the path: the report''s x.'
        across_km:
          type: array
          items:
            type: number
            format: double
          description: 'The nodes'' distances to the left of the path: the report''s y.'
        height_km:
          type: array
          items:
            type: number
            format: double
          description: 'The nodes'' heights: the report''s z.'
        height_map:
          oneOf:
          - $ref: '#/components/schemas/HeightMap'
            description: For `akp` and `spline`, the map from height to a fractional index into `height_km`.
          - type: 'null'
        control_along_km:
          type:
          - number
          - 'null'
          format: double
          description: The control distances along and across the path.
        control_across_km:
          type:
          - number
          - 'null'
          format: double
        control_height_km:
          type:
          - array
          - 'null'
          items:
            type: number
            format: double
          description: For `akp1991`, the vertical control distance at each height.
        mean_log10_ne_cm3:
          type:
          - array
          - 'null'
          items:
            type: number
            format: double
          description: For `akp`, the mean profile at each height. Between them it is a natural cubic spline in the index.
        p0:
          type: number
          format: double
          description: p₀ and p_s of the report's equation 2; 0 and 1 for `spline`.
        ps:
          type: number
          format: double
        coefficients:
          type: array
          items:
            type: array
            items:
              type: array
              items:
                type: number
                format: double
          description: The a_i of equation 1, or B-spline coefficients, as `[along][across][height]`.
    FitReport:
      type: object
      description: How a fit went.
      required:
      - method
      - nodes
      - iterations
      - max_residual
      properties:
        method:
          $ref: '#/components/schemas/SmoothingMethod'
          description: The method used.
        nodes:
          type: integer
          description: The number of points at which the field was matched to the model.
          minimum: 0
        iterations:
          type: integer
          format: int32
          description: The corrections applied. A spline is solved directly, in none.
          minimum: 0
        max_residual:
          type: number
          format: double
          description: 'The worst mismatch at a node: in log10 Ne, or for `akp1991` as a share of the data''s range.'
    ForecastHour:
      allOf:
      - $ref: '#/components/schemas/Outlook'
        description: The link at that instant. In JSON its members stand beside `time`.
      - type: object
        required:
        - time
        properties:
          time:
            type: string
            format: date-time
            description: The instant, in UTC.
      description: One hour of a forecast.
    ForecastRequest:
      type: object
      description: A request for how a circuit works hour by hour.
      properties:
        tx:
          oneOf:
          - $ref: '#/components/schemas/Place'
            description: The transmitter.
          - type: 'null'
        rx:
          oneOf:
          - $ref: '#/components/schemas/Place'
            description: The receiver.
          - type: 'null'
        path:
          oneOf:
          - $ref: '#/components/schemas/WayChoice'
            description: |-
              The `short` (default) or the `long` way round to `rx`. A link, a forecast or a network also
              takes `both`, and gives the better way at each frequency.
          - type: 'null'
        earth:
          oneOf:
          - $ref: '#/components/schemas/EarthShape'
            description: 'The figure of the Earth: `sphere` (default) or `wgs84`.'
          - type: 'null'
        time:
          oneOf:
          - $ref: '#/components/schemas/Time'
            description: The instant. An analytic medium needs none.
          - type: 'null'
        f107:
          type:
          - number
          - 'null'
          format: double
          description: |-
            The smoothed 10.7 cm solar flux, in solar flux units. A server that has space weather looks
            it up if it is left out, and likewise `kp`, `ap`, `by`, `xray_w_m2` and `protons_pfu`.
          maximum: 500
          minimum: 50
        sunspot_number:
          type:
          - number
          - 'null'
          format: double
          description: |-
            In place of `f107`: the 12-month smoothed number on the scale in use before 2015 (version
            1). For today's numbers use `sunspot_number_v2`.
          maximum: 400
          minimum: 0
        sunspot_number_v2:
          type:
          - number
          - 'null'
          format: double
          description: 'In place of `f107`: the 12-month smoothed number as SILSO has published it since July 2015.'
          maximum: 570
          minimum: 0
        kp:
          oneOf:
          - $ref: '#/components/schemas/Kp'
            description: Geomagnetic activity. The default is 2, with a warning.
          - type: 'null'
        ap:
          oneOf:
          - $ref: '#/components/schemas/ApIndex'
            description: Recent geomagnetic activity, which improves the storm term.
          - type: 'null'
        by:
          oneOf:
          - $ref: '#/components/schemas/BySign'
            description: The sign of By, for the high-latitude models.
          - type: 'null'
        observations:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Observation'
          description: |-
            Ionosonde soundings, which correct `global` and `blended`. Those within 8 days of `time`
            are used.
          maxItems: 100000
        ionosondes:
          type:
          - boolean
          - 'null'
          description: |-
            On a server that has ionosondes, a request without `observations` uses their last week of
            soundings. Send false to do without them.
        xray_w_m2:
          oneOf:
          - $ref: '#/components/schemas/XrayFlux'
            description: A flare, which absorbs on the day side in `global` and `blended`.
          - type: 'null'
        protons_pfu:
          type:
          - number
          - 'null'
          format: double
          description: The flux of solar protons above 10 MeV, which absorb in the polar caps of those models.
          maximum: 1000000
          minimum: 0
        ionosphere:
          oneOf:
          - $ref: '#/components/schemas/Ionosphere'
            description: The model of the ionosphere.
          - type: 'null'
        smoothing:
          oneOf:
          - $ref: '#/components/schemas/Smoothing'
            description: How the sampled model is fitted for the tracer.
          - type: 'null'
        environment_id:
          type:
          - string
          - 'null'
          description: The `environment.id` of an earlier answer. It stands in for all the other shared fields.
          pattern: ^[0-9a-f]{32}$
        frequency_mhz:
          oneOf:
          - $ref: '#/components/schemas/Frequencies'
            description: |-
              Frequencies: a number, a band such as "20m", an array or {"from", "to", "step"}. The
              default is one in each amateur band from 80 to 10 m.
          - type: 'null'
        frequency_khz:
          oneOf:
          - $ref: '#/components/schemas/Sweep'
            description: In place of `frequency_mhz`.
          - type: 'null'
        paths:
          type:
          - boolean
          - 'null'
          description: |-
            False leaves out the rays that are homed on the receiver, which is several times quicker.
            Every other figure stays the same. The default is `true`.
          x-default: true
        hours:
          type:
          - integer
          - 'null'
          description: How many hours to give, starting at `time`. The default is `24`.
          maximum: 168
          minimum: 1
          x-default: 24
        deck:
          type:
          - string
          - 'null'
          description: |-
            The text of a VOACAP deck or of an input file of ITURHFProp, which gives every field that
            is not sent. That text alone may also be the whole body.
        power_w:
          type:
          - number
          - 'null'
          format: double
          description: The power into the transmitting antenna. The default is `100`.
          maximum: 10000000
          minimum: 1.0e-6
          x-default: 100
        power_kw:
          type:
          - number
          - 'null'
          format: double
          description: In place of `power_w`.
          maximum: 10000
          minimum: 1.0e-9
        power_dbm:
          type:
          - number
          - 'null'
          format: double
          description: In place of `power_w`.
          maximum: 100
          minimum: -30
        power_dbw:
          type:
          - number
          - 'null'
          format: double
          description: In place of `power_w`.
          maximum: 70
          minimum: -60
        tx_antenna:
          oneOf:
          - $ref: '#/components/schemas/Antenna'
            description: The transmitting antenna; isotropic by default.
          - type: 'null'
        rx_antenna:
          oneOf:
          - $ref: '#/components/schemas/Antenna'
            description: The receiving antenna; isotropic by default.
          - type: 'null'
        noise:
          oneOf:
          - $ref: '#/components/schemas/NoiseChoice'
            description: 'The man-made noise at the receiver: a name, or dBW/Hz at 3 MHz; `residential` by default.'
          - type: 'null'
        signal:
          oneOf:
          - $ref: '#/components/schemas/Signal'
            description: What is sent, which sets the bandwidth and the SNR needed; `ssb` by default.
          - type: 'null'
        required_reliability:
          type:
          - number
          - 'null'
          format: double
          description: The reliability at which a frequency counts as usable, for the LUF. The default is `0.5`.
          maximum: 0.99
          minimum: 0.01
          x-default: 0.5
        mode:
          oneOf:
          - $ref: '#/components/schemas/Modes'
            description: The magneto-ionic modes. The default is `O` and `X`; `none` cannot go with them.
          - type: 'null'
        max_hops:
          type:
          - integer
          - 'null'
          description: The most hops of a path. The default is 8, plus 1 for each 2500 km or part of it.
          maximum: 40
          minimum: 1
        min_elevation_deg:
          oneOf:
          - $ref: '#/components/schemas/HorizonChoice'
            description: The lowest launch elevation that the transmitter's horizon allows.
          - type: 'null'
          description: The default is `0`.
          x-default: 0
        rx_min_elevation_deg:
          oneOf:
          - $ref: '#/components/schemas/HorizonChoice'
            description: The same for the rays that arrive at the receiver.
          - type: 'null'
          description: The default is `0`.
          x-default: 0
        reports:
          oneOf:
          - $ref: '#/components/schemas/ReportsField'
            description: |-
              Reception reports, which correct the prediction. They take the place of the server's, so
              `[]` means none. The limit is 200,000.
          - type: 'null'
        tx_id:
          type:
          - string
          - 'null'
          description: Which sender of the reports the transmitter is, so that what was learnt of it applies.
        rx_id:
          type:
          - string
          - 'null'
          description: The same for the receiver.
      allOf:
      - anyOf:
        - required:
          - tx
          - rx
          properties:
            tx:
              $ref: '#/components/schemas/Place'
            rx:
              $ref: '#/components/schemas/Place'
        - required:
          - environment_id
          properties:
            environment_id:
              type: string
        - required:
          - deck
          properties:
            deck:
              type: string
      additionalProperties: false
    ForecastResponse:
      type: object
      description: The answer to a forecast request.
      required:
      - environment
      - path
      - system
      - hours
      - warnings
      properties:
        environment:
          $ref: '#/components/schemas/EnvironmentUsed'
          description: That of the first hour.
        path:
          $ref: '#/components/schemas/PathUsed'
          description: The great circle.
        system:
          $ref: '#/components/schemas/SystemUsed'
          description: The power and the signal's needs.
        hours:
          type: array
          items:
            $ref: '#/components/schemas/ForecastHour'
          description: An hour apart, from the request's `time`.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Caveats on any of the hours.
    Frequencies:
      anyOf:
      - $ref: '#/components/schemas/Sweep'
      - type: string
        examples:
        - 20m
      - type: array
        items:
          oneOf:
          - type: number
          - type: string
        minItems: 1
      description: Frequencies in MHz. In place of a number, alone or in an array, may stand a band from `160m` to `6m`, or a frequency with its unit such as `7100 kHz`.
    GainTable:
      oneOf:
      - type: number
        format: double
      - type: array
        items:
          oneOf:
          - type: number
            format: double
          - type: array
            items:
              oneOf:
              - type: number
                format: double
              - type: array
                items:
                  type: number
                  format: double
    GridAxes:
      type: object
      description: The names of the NetCDF variables that hold the coordinates. Any that is left out is looked for.
      properties:
        lat:
          type:
          - string
          - 'null'
          description: Geographic latitude, in degrees unless its `units` are radians.
        lon:
          type:
          - string
          - 'null'
          description: Geographic east longitude, in degrees unless its `units` are radians.
        height:
          type:
          - string
          - 'null'
          description: Height above the ground, for each level or each density; in km unless its `units` are m or cm.
        time:
          type:
          - string
          - 'null'
          description: Time, with `units` such as `hours since 2024-03-20 00:00`.
      additionalProperties: false
    Ground:
      type: string
      description: |-
        The ground under an antenna. Relative permittivity and conductivity in S/m: `sea` 80 and 5,
        `wet` 30 and 0.01, `average` 13 and 0.005, `dry` 4 and 0.001.
      enum:
      - sea
      - wet
      - average
      - dry
    GroundWavePath:
      type: object
      description: The wave along the ground, which does not depend on the ionosphere.
      required:
      - field_strength_dbuvm
      - snr_db
      properties:
        field_strength_dbuvm:
          type: number
          format: double
          description: Its own field strength, in dB above 1 µV/m.
        snr_db:
          type: number
          format: double
          description: Its own SNR, in `bandwidth_hz`.
    HeightCrossing:
      type: object
      description: A ray's passage through the height of the receiver.
      required:
      - landings
      - rising
      - at
      properties:
        landings:
          type: integer
          description: 'The landings before it: 0 for a direct ray, or one that comes straight from the ionosphere.'
          minimum: 0
        rising:
          type: boolean
          description: Whether the ray was going up.
        at:
          $ref: '#/components/schemas/Hop'
          description: The ray there.
    HeightMap:
      type: object
      description: index(h) = `offset` + `per_km` h + Σ `nodes` u/√(1 + u²), with u = (h − `centre_km`)/`width_km`.
      required:
      - offset
      - per_km
      - crowding
      properties:
        offset:
          type: number
          format: double
        per_km:
          type: number
          format: double
        crowding:
          type: array
          items:
            $ref: '#/components/schemas/Crowding'
          description: Bands in the E and the F region, and a third if the profiles have a sharp edge.
    Hop:
      type: object
      description: A landing, a crossing or the end of a ray. Paths and losses run from the transmitter.
      required:
      - ground_range_km
      - lat
      - lon
      - height_km
      - group_path_km
      - phase_path_km
      - path_length_km
      - apogee_km
      - absorption_db
      - doppler_hz
      - elevation_deg
      - azimuth_deg
      properties:
        ground_range_km:
          type: number
          format: double
          description: The great-circle or geodesic distance from the transmitter. It keeps growing past the antipode.
        lat:
          type: number
          format: double
          description: Degrees north.
        lon:
          type: number
          format: double
          description: Degrees east.
        height_km:
          type: number
          format: double
          description: Zero at a landing.
        group_path_km:
          type: number
          format: double
          description: The delay times the speed of light.
        phase_path_km:
          type: number
          format: double
          description: The phase in cycles times the free-space wavelength.
        path_length_km:
          type: number
          format: double
          description: The geometric length.
        apogee_km:
          type: number
          format: double
          description: The greatest height within this hop.
        absorption_db:
          type: number
          format: double
          description: The loss to collisions.
        doppler_hz:
          type: number
          format: double
          description: |-
            The frequency shift from the ionosphere's change with time. It is not computed, and is 0,
            unless the answer's `doppler_computed` is true: send `"doppler": true`.
        elevation_deg:
          type: number
          format: double
          description: |-
            The wave normal's angle to the horizontal: positive at a landing, and negative at a crossing
            or an `end` where the ray was going down.
        azimuth_deg:
          type: number
          format: double
          description: The direction in which the wave normal is travelling; 0 if it is vertical.
        delay_ms:
          type:
          - number
          - 'null'
          format: double
          description: The group delay. Only an answer that was stored by version 0.2 or earlier lacks it.
        focusing_db:
          type:
          - number
          - 'null'
          format: double
          description: |-
            With `"focusing": true`, at a landing: the gain over free space at the same group path,
            without any loss. It is unbounded at a caustic, and absent if a ray 0.005° away does not land.
    HorizonChoice:
      oneOf:
      - type: number
        maximum: 80
        minimum: 0
      - type: object
        required:
        - azimuth_deg
        - elevation_deg
        properties:
          azimuth_deg:
            type: array
            items:
              type: number
              maximum: 360
              minimum: -360
            minItems: 1
          elevation_deg:
            type: array
            items:
              type: number
              maximum: 80
              minimum: 0
            minItems: 1
        additionalProperties: false
      description: 'The elevation of the skyline in degrees: one number, or a table by azimuth. The table is interpolated in straight lines, also across north.'
    IndexOrigin:
      type: object
      description: Where a driver that the request left out came from.
      required:
      - source
      - predicted
      - method
      properties:
        source:
          type: string
          description: The name of the file, or the names of the files.
        predicted:
          type: boolean
          description: True if the value is a forecast, not a measurement.
        method:
          type: string
          description: Which of the file's values were used, and how.
        age_min:
          type:
          - integer
          - 'null'
          format: int64
          description: |-
            Minutes from the newest measurement that was used to `time`. Absent for the flux and Kp,
            which hold for the day or the three hours that `method` names, and for a value that was
            kept from an earlier hour of a forecast.
    Ionosphere:
      oneOf:
      - type: object
        title: auto
        properties:
          disturbances:
            type:
            - boolean
            - 'null'
            description: False leaves the storm, trough and auroral terms out of the global model. The default is `true`.
            x-default: true
          model:
            type: string
            enum:
            - auto
          waves:
            type: array
            items:
              $ref: '#/components/schemas/Wave'
            description: Travelling disturbances on top of the model.
            maxItems: 16
        additionalProperties: false
      - type: object
        title: global
        required:
        - model
        properties:
          disturbances:
            type:
            - boolean
            - 'null'
            description: False leaves the storm, trough and auroral terms out of the global model. The default is `true`.
            x-default: true
          model:
            type: string
            enum:
            - global
          waves:
            type: array
            items:
              $ref: '#/components/schemas/Wave'
            description: Travelling disturbances on top of the model.
            maxItems: 16
        additionalProperties: false
      - type: object
        title: hlism
        required:
        - model
        properties:
          bottomside:
            oneOf:
            - $ref: '#/components/schemas/Bottomside'
            - type: 'null'
          model:
            type: string
            enum:
            - hlism
          waves:
            type: array
            items:
              $ref: '#/components/schemas/Wave'
            description: Travelling disturbances on top of the model.
            maxItems: 16
        additionalProperties: false
      - type: object
        title: blended
        required:
        - model
        properties:
          model:
            type: string
            enum:
            - blended
          waves:
            type: array
            items:
              $ref: '#/components/schemas/Wave'
            description: Travelling disturbances on top of the model.
            maxItems: 16
        additionalProperties: false
      - type: object
        title: grid
        description: 'The caller''s own electron densities: arrays with `ne_cm3` or `ne_m3`, or a file in `netcdf`.'
        required:
        - model
        properties:
          height_km:
            type:
            - array
            - 'null'
            items:
              type: number
              format: double
            description: Heights above the ground, ascending or descending, evenly spaced or not.
          lat:
            type:
            - array
            - 'null'
            items:
              type: number
              format: double
            description: Latitudes in degrees. Leave out `lat` and `lon` for one profile that holds everywhere.
          lon:
            type:
            - array
            - 'null'
            items:
              type: number
              format: double
            description: East longitudes in degrees. They may cross 180° or go all the way round.
          ne_cm3:
            oneOf:
            - $ref: '#/components/schemas/Densities'
              description: Electrons per cm³.
            - type: 'null'
          ne_m3:
            oneOf:
            - $ref: '#/components/schemas/Densities'
              description: Electrons per m³.
            - type: 'null'
          netcdf:
            type:
            - string
            - 'null'
            description: The bytes of a NetCDF file (classic or NetCDF-4) in base64. Never a path or a URL.
          variable:
            oneOf:
            - $ref: '#/components/schemas/VariableNames'
              description: The NetCDF variable that holds the densities, or several to add up, such as a model's ions.
            - type: 'null'
          units:
            type:
            - string
            - 'null'
            description: '`m-3` or `cm-3`: the units of those variables, in place of their `units` attributes.'
          axes:
            oneOf:
            - $ref: '#/components/schemas/GridAxes'
              description: The NetCDF variables that hold the coordinates, where they are not recognised.
            - type: 'null'
          time_index:
            type:
            - integer
            - 'null'
            format: int32
            description: |-
              Use only this one of the file's times, counted from 0, whatever the request's `time` is.
              Without it, the densities are interpolated to the request's `time`.
            minimum: 0
          model:
            type: string
            enum:
            - grid
          waves:
            type: array
            items:
              $ref: '#/components/schemas/Wave'
            description: Travelling disturbances on top of the model.
            maxItems: 16
        additionalProperties: false
      - type: object
        title: analytic
        description: A medium built from a density model and, if wanted, a perturbation, a field and collisions.
        required:
        - model
        - density
        properties:
          earth_radius_km:
            type: number
            format: double
            description: The radius of the Earth; 6371 by default.
          pole_lat_deg:
            type: number
            format: double
            description: The pole of the dipole, from which the models measure latitude; 90 by default.
          pole_lon_deg:
            type: number
            format: double
          density:
            $ref: '#/components/schemas/DensityModel'
          perturbation:
            oneOf:
            - $ref: '#/components/schemas/PerturbationModel'
            - type: 'null'
          field:
            oneOf:
            - $ref: '#/components/schemas/FieldModel'
            - type: 'null'
          collisions:
            oneOf:
            - $ref: '#/components/schemas/CollisionModel'
            - type: 'null'
          index:
            $ref: '#/components/schemas/RefractiveIndex'
          model:
            type: string
            enum:
            - analytic
          waves:
            type: array
            items:
              $ref: '#/components/schemas/Wave'
            description: Travelling disturbances on top of the model.
            maxItems: 16
        additionalProperties: false
      description: The source of the electron densities. `auto` is `blended` if `by` is given and the HLISM database is installed, and otherwise `global`.
    Kp:
      oneOf:
      - type: number
        maximum: 9
        minimum: 0
      - type: string
        pattern: ^[0-9]([-+o]|[.,][0-9]+)?$
      description: 'The planetary K index, from 0 to 9: a number, or thirds such as `5-`, `5o`, `5+`.'
    LatestSounding:
      type: object
      description: What an ionosonde last measured.
      required:
      - at
      - age_min
      properties:
        at:
          $ref: '#/components/schemas/Coordinates'
          description: The station.
        age_min:
          type: integer
          format: int64
          description: Minutes from the sounding to `time`.
        fof2_mhz:
          type:
          - number
          - 'null'
          format: double
          description: The critical frequency of the F2 layer.
        hmf2_km:
          type:
          - number
          - 'null'
          format: double
          description: The height of its peak.
        muf3000_mhz:
          type:
          - number
          - 'null'
          format: double
          description: The MUF of a 3000 km hop.
    LinkFrequency:
      type: object
      description: How one frequency works. Levels are monthly medians.
      required:
      - frequency_mhz
      - field_strength_dbuvm
      - method
      - received_power_dbw
      - noise_db
      - snr_db
      - snr_lower_decile_db
      - snr_upper_decile_db
      - bandwidth_hz
      - reliability
      - required_power_w
      - muf_probability
      - paths
      properties:
        frequency_mhz:
          type: number
          format: double
          description: The frequency.
        path:
          oneOf:
          - $ref: '#/components/schemas/Way'
            description: 'The better way round. Present only with `"path": "both"`.'
          - type: 'null'
        field_strength_dbuvm:
          type: number
          format: double
          description: |-
            In dB above 1 µV/m: the best estimate of a measured monthly median. It allows for the error of
            the MUF, so near the MUF it changes more gently than `snr_db`.
        method:
          $ref: '#/components/schemas/FieldMethod'
          description: Whether that came from rays or from an estimate.
        mechanism:
          oneOf:
          - $ref: '#/components/schemas/Mechanism'
            description: What gives most of the reliability. Absent if nothing arrives on any day.
          - type: 'null'
        no_signal:
          type: boolean
          description: |-
            Present, and true, if nothing arrives on the median day. The levels then only stand for
            silence: they are about 300 dB under free space at 1 km.
        reason:
          oneOf:
          - $ref: '#/components/schemas/NoPath'
            description: 'Why `paths` is empty, if it is. With `"paths": false`, why it would be.'
          - type: 'null'
        nearest_landing_km:
          type:
          - number
          - 'null'
          format: double
          description: If `paths` is empty, how near the receiver any ray landed.
        received_power_dbw:
          type: number
          format: double
          description: The median power out of the receiving antenna.
        noise_db:
          type: number
          format: double
          description: The total noise figure Fa of Recommendation ITU-R P.372, in dB above kT₀b.
        snr_db:
          type: number
          format: double
          description: |-
            The median signal-to-noise ratio in `bandwidth_hz`. One distribution gives this, its deciles,
            the reliability and the required power.
        snr_lower_decile_db:
          type: number
          format: double
          description: The SNR that is reached for 90 % of the time.
        snr_upper_decile_db:
          type: number
          format: double
          description: The SNR that is reached for 10 % of the time.
        bandwidth_hz:
          type: number
          format: double
          description: The bandwidth of `snr_db`.
        reliability:
          type: number
          format: double
          description: The share of the days and minutes on which the SNR is enough, from 0 to 1.
        reliability_without_reports:
          type:
          - number
          - 'null'
          format: double
          description: Present if reception reports were used.
        required_power_w:
          type:
          - number
          - 'null'
          format: double
          description: The power that would give `required_reliability`; null if a megawatt would not.
        muf_probability:
          type: number
          format: double
          description: The share of days on which the MUF is above this frequency.
        multipath_spread_ms:
          type:
          - number
          - 'null'
          format: double
          description: The spread in delay of the paths within 10 dB of the strongest; absent without paths.
        doppler_spread_hz:
          type:
          - number
          - 'null'
          format: double
          description: |-
            The empirical Doppler spread of `mechanism`, as for a path of the usual hops. Absent without a
            `mechanism`, and in an analytic medium.
        paths:
          type: array
          items:
            $ref: '#/components/schemas/LinkPath'
          description: The rays that reach the receiver, strongest first.
        sporadic_e:
          oneOf:
          - $ref: '#/components/schemas/SporadicPath'
            description: Absent where its probability is under 0.1 %, and in an analytic medium.
          - type: 'null'
        ground_wave:
          oneOf:
          - $ref: '#/components/schemas/GroundWavePath'
            description: Present where it matters. It is part of the level and of the reliability.
          - type: 'null'
    LinkPath:
      type: object
      description: A ray that reaches the receiver.
      required:
      - name
      - mode
      - hops
      - high_ray
      - elevation_deg
      - azimuth_deg
      - deviation_deg
      - arrival_elevation_deg
      - arrival_azimuth_deg
      - miss_km
      - apogee_km
      - group_path_km
      - delay_ms
      - absorption_db
      - focusing_db
      - ground_loss_db
      - polarisation_loss_db
      - excess_loss_db
      - tx_gain_dbi
      - rx_gain_dbi
      - field_strength_dbuvm
      - received_power_dbw
      properties:
        name:
          type: string
          description: |-
            The hops and their layers in order, such as `2F2` or `1E+1F2`. With a raised end it may be
            `direct`, or `reflected` from the ground alone.
        mode:
          $ref: '#/components/schemas/Mode'
          description: The magneto-ionic mode.
        hops:
          type: integer
          description: The hops, the last of which ends at the receiver. Send it to `/v1/trace` as `max_hops`.
          minimum: 0
        high_ray:
          type: boolean
          description: True for a high (Pedersen) ray, whose range grows with its elevation.
        elevation_deg:
          type: number
          format: double
          description: The launch elevation.
        azimuth_deg:
          type: number
          format: double
          description: The launch azimuth.
        deviation_deg:
          type: number
          format: double
          description: The launch azimuth less the great circle's bearing; positive to the right.
        arrival_elevation_deg:
          type: number
          format: double
          description: The elevation that the ray arrives from.
        arrival_azimuth_deg:
          type: number
          format: double
          description: The azimuth that the ray arrives from, as seen at the receiver.
        miss_km:
          type: number
          format: double
          description: How far from the receiver it lands.
        apogee_km:
          type: number
          format: double
          description: Its greatest height.
        group_path_km:
          type: number
          format: double
          description: The speed of light times the delay.
        delay_ms:
          type: number
          format: double
          description: The time that a pulse takes.
        doppler_hz:
          type:
          - number
          - 'null'
          format: double
          description: |-
            The frequency shift. Present only if it was computed: with `"doppler": true`, or in an
            analytic medium.
        doppler_spread_hz:
          type:
          - number
          - 'null'
          format: double
          description: |-
            Two standard deviations of its fading's Gaussian spectrum. It is empirical: the typical figure of
            Recommendation ITU-R F.1487 for where it turns, the hour and Kp. Absent in an analytic medium.
        absorption_db:
          type: number
          format: double
          description: The absorption along the ray, as `/v1/trace` gives it.
        focusing_db:
          type: number
          format: double
          description: The gain of the ray tube over free space at the same group path, after capping.
        ground_loss_db:
          type: number
          format: double
          description: The loss at the bounces between hops.
        polarisation_loss_db:
          type: number
          format: double
          description: The loss from sharing the power with the other mode.
        excess_loss_db:
          type: number
          format: double
          description: |-
            From the median ionosphere to the monthly median: the calibration on measurements, and the
            days near the MUF. It is the same for every path of a frequency, and is negative where the
            traced losses are so high that they overstate the median's.
        tx_gain_dbi:
          type: number
          format: double
          description: The transmitting antenna's gain towards this ray.
        rx_gain_dbi:
          type: number
          format: double
          description: The receiving antenna's gain towards this ray.
        field_strength_dbuvm:
          type: number
          format: double
          description: This ray's field strength, in dB above 1 µV/m.
        received_power_dbw:
          type: number
          format: double
          description: This ray's power out of the receiving antenna.
    LinkRequest:
      type: object
      description: A request for how a circuit works at one instant.
      properties:
        tx:
          oneOf:
          - $ref: '#/components/schemas/Place'
            description: The transmitter.
          - type: 'null'
        rx:
          oneOf:
          - $ref: '#/components/schemas/Place'
            description: The receiver.
          - type: 'null'
        path:
          oneOf:
          - $ref: '#/components/schemas/WayChoice'
            description: |-
              The `short` (default) or the `long` way round to `rx`. A link, a forecast or a network also
              takes `both`, and gives the better way at each frequency.
          - type: 'null'
        earth:
          oneOf:
          - $ref: '#/components/schemas/EarthShape'
            description: 'The figure of the Earth: `sphere` (default) or `wgs84`.'
          - type: 'null'
        time:
          oneOf:
          - $ref: '#/components/schemas/Time'
            description: The instant. An analytic medium needs none.
          - type: 'null'
        f107:
          type:
          - number
          - 'null'
          format: double
          description: |-
            The smoothed 10.7 cm solar flux, in solar flux units. A server that has space weather looks
            it up if it is left out, and likewise `kp`, `ap`, `by`, `xray_w_m2` and `protons_pfu`.
          maximum: 500
          minimum: 50
        sunspot_number:
          type:
          - number
          - 'null'
          format: double
          description: |-
            In place of `f107`: the 12-month smoothed number on the scale in use before 2015 (version
            1). For today's numbers use `sunspot_number_v2`.
          maximum: 400
          minimum: 0
        sunspot_number_v2:
          type:
          - number
          - 'null'
          format: double
          description: 'In place of `f107`: the 12-month smoothed number as SILSO has published it since July 2015.'
          maximum: 570
          minimum: 0
        kp:
          oneOf:
          - $ref: '#/components/schemas/Kp'
            description: Geomagnetic activity. The default is 2, with a warning.
          - type: 'null'
        ap:
          oneOf:
          - $ref: '#/components/schemas/ApIndex'
            description: Recent geomagnetic activity, which improves the storm term.
          - type: 'null'
        by:
          oneOf:
          - $ref: '#/components/schemas/BySign'
            description: The sign of By, for the high-latitude models.
          - type: 'null'
        observations:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Observation'
          description: |-
            Ionosonde soundings, which correct `global` and `blended`. Those within 8 days of `time`
            are used.
          maxItems: 100000
        ionosondes:
          type:
          - boolean
          - 'null'
          description: |-
            On a server that has ionosondes, a request without `observations` uses their last week of
            soundings. Send false to do without them.
        xray_w_m2:
          oneOf:
          - $ref: '#/components/schemas/XrayFlux'
            description: A flare, which absorbs on the day side in `global` and `blended`.
          - type: 'null'
        protons_pfu:
          type:
          - number
          - 'null'
          format: double
          description: The flux of solar protons above 10 MeV, which absorb in the polar caps of those models.
          maximum: 1000000
          minimum: 0
        ionosphere:
          oneOf:
          - $ref: '#/components/schemas/Ionosphere'
            description: The model of the ionosphere.
          - type: 'null'
        smoothing:
          oneOf:
          - $ref: '#/components/schemas/Smoothing'
            description: How the sampled model is fitted for the tracer.
          - type: 'null'
        environment_id:
          type:
          - string
          - 'null'
          description: The `environment.id` of an earlier answer. It stands in for all the other shared fields.
          pattern: ^[0-9a-f]{32}$
        frequency_mhz:
          oneOf:
          - $ref: '#/components/schemas/Frequencies'
            description: |-
              Frequencies: a number, a band such as "20m", an array or {"from", "to", "step"}. The
              default is one in each amateur band from 80 to 10 m.
          - type: 'null'
        frequency_khz:
          oneOf:
          - $ref: '#/components/schemas/Sweep'
            description: In place of `frequency_mhz`.
          - type: 'null'
        paths:
          type:
          - boolean
          - 'null'
          description: |-
            False leaves out the rays that are homed on the receiver, which is several times quicker.
            Every other figure stays the same. The default is `true`.
          x-default: true
        doppler:
          type:
          - boolean
          - 'null'
          description: True gives each path its `doppler_hz`, from the model's change with time. The default is `false`.
          x-default: false
        power_w:
          type:
          - number
          - 'null'
          format: double
          description: The power into the transmitting antenna. The default is `100`.
          maximum: 10000000
          minimum: 1.0e-6
          x-default: 100
        power_kw:
          type:
          - number
          - 'null'
          format: double
          description: In place of `power_w`.
          maximum: 10000
          minimum: 1.0e-9
        power_dbm:
          type:
          - number
          - 'null'
          format: double
          description: In place of `power_w`.
          maximum: 100
          minimum: -30
        power_dbw:
          type:
          - number
          - 'null'
          format: double
          description: In place of `power_w`.
          maximum: 70
          minimum: -60
        tx_antenna:
          oneOf:
          - $ref: '#/components/schemas/Antenna'
            description: The transmitting antenna; isotropic by default.
          - type: 'null'
        rx_antenna:
          oneOf:
          - $ref: '#/components/schemas/Antenna'
            description: The receiving antenna; isotropic by default.
          - type: 'null'
        noise:
          oneOf:
          - $ref: '#/components/schemas/NoiseChoice'
            description: 'The man-made noise at the receiver: a name, or dBW/Hz at 3 MHz; `residential` by default.'
          - type: 'null'
        signal:
          oneOf:
          - $ref: '#/components/schemas/Signal'
            description: What is sent, which sets the bandwidth and the SNR needed; `ssb` by default.
          - type: 'null'
        required_reliability:
          type:
          - number
          - 'null'
          format: double
          description: The reliability at which a frequency counts as usable, for the LUF. The default is `0.5`.
          maximum: 0.99
          minimum: 0.01
          x-default: 0.5
        mode:
          oneOf:
          - $ref: '#/components/schemas/Modes'
            description: The magneto-ionic modes. The default is `O` and `X`; `none` cannot go with them.
          - type: 'null'
        max_hops:
          type:
          - integer
          - 'null'
          description: The most hops of a path. The default is 8, plus 1 for each 2500 km or part of it.
          maximum: 40
          minimum: 1
        min_elevation_deg:
          oneOf:
          - $ref: '#/components/schemas/HorizonChoice'
            description: The lowest launch elevation that the transmitter's horizon allows.
          - type: 'null'
          description: The default is `0`.
          x-default: 0
        rx_min_elevation_deg:
          oneOf:
          - $ref: '#/components/schemas/HorizonChoice'
            description: The same for the rays that arrive at the receiver.
          - type: 'null'
          description: The default is `0`.
          x-default: 0
        reports:
          oneOf:
          - $ref: '#/components/schemas/ReportsField'
            description: |-
              Reception reports, which correct the prediction. They take the place of the server's, so
              `[]` means none. The limit is 200,000.
          - type: 'null'
        tx_id:
          type:
          - string
          - 'null'
          description: Which sender of the reports the transmitter is, so that what was learnt of it applies.
        rx_id:
          type:
          - string
          - 'null'
          description: The same for the receiver.
      allOf:
      - anyOf:
        - required:
          - tx
          - rx
          properties:
            tx:
              $ref: '#/components/schemas/Place'
            rx:
              $ref: '#/components/schemas/Place'
        - required:
          - environment_id
          properties:
            environment_id:
              type: string
      additionalProperties: false
    LinkResponse:
      allOf:
      - $ref: '#/components/schemas/Outlook'
        description: The MUF, the LUF and each frequency. In JSON its members stand beside `path`.
      - type: object
        required:
        - path
        - system
        - warnings
        properties:
          path:
            $ref: '#/components/schemas/PathUsed'
            description: The great circle.
          system:
            $ref: '#/components/schemas/SystemUsed'
            description: The power and the signal's needs.
          warnings:
            type: array
            items:
              $ref: '#/components/schemas/Warning'
            description: Caveats.
      description: The answer to a link request.
    LogFields:
      type: object
      description: A log, and what it does not say itself.
      required:
      - text
      properties:
        text:
          type: string
          description: The text of the file.
        at:
          oneOf:
          - $ref: '#/components/schemas/Place'
            description: The place of the station whose log it is.
          - type: 'null'
        id:
          type:
          - string
          - 'null'
          description: That station's call sign, or any name.
        sites:
          type:
          - string
          - 'null'
          description: The text of a site list that places call signs, as the Reverse Beacon Network's files need.
      additionalProperties: false
    Mechanism:
      type: string
      description: How a signal arrives.
      enum:
      - f2
      - e
      - sporadic_e
      - scatter
      - ground_wave
      - direct
    Mode:
      type: string
      description: The magneto-ionic mode of a wave.
      enum:
      - O
      - X
      - none
    Model:
      type: string
      description: The source of the electron densities.
      enum:
      - global
      - hlism
      - blended
      - grid
      - analytic
      - custom
    Modes:
      oneOf:
      - type: string
        enum:
        - O
        - X
        - none
      - type: array
        items:
          type: string
          enum:
          - O
          - X
          - none
        minItems: 1
      description: Ordinary, extraordinary, or as if the Earth had no magnetic field; or a list.
    NetworkRequest:
      type: object
      description: A request for how one station, `tx`, works with each of many sites.
      required:
      - sites
      properties:
        tx:
          oneOf:
          - $ref: '#/components/schemas/Place'
            description: The transmitter.
          - type: 'null'
        rx:
          oneOf:
          - $ref: '#/components/schemas/Place'
            description: The receiver.
          - type: 'null'
        path:
          oneOf:
          - $ref: '#/components/schemas/WayChoice'
            description: |-
              The `short` (default) or the `long` way round to `rx`. A link, a forecast or a network also
              takes `both`, and gives the better way at each frequency.
          - type: 'null'
        earth:
          oneOf:
          - $ref: '#/components/schemas/EarthShape'
            description: 'The figure of the Earth: `sphere` (default) or `wgs84`.'
          - type: 'null'
        time:
          oneOf:
          - $ref: '#/components/schemas/Time'
            description: The instant. An analytic medium needs none.
          - type: 'null'
        f107:
          type:
          - number
          - 'null'
          format: double
          description: |-
            The smoothed 10.7 cm solar flux, in solar flux units. A server that has space weather looks
            it up if it is left out, and likewise `kp`, `ap`, `by`, `xray_w_m2` and `protons_pfu`.
          maximum: 500
          minimum: 50
        sunspot_number:
          type:
          - number
          - 'null'
          format: double
          description: |-
            In place of `f107`: the 12-month smoothed number on the scale in use before 2015 (version
            1). For today's numbers use `sunspot_number_v2`.
          maximum: 400
          minimum: 0
        sunspot_number_v2:
          type:
          - number
          - 'null'
          format: double
          description: 'In place of `f107`: the 12-month smoothed number as SILSO has published it since July 2015.'
          maximum: 570
          minimum: 0
        kp:
          oneOf:
          - $ref: '#/components/schemas/Kp'
            description: Geomagnetic activity. The default is 2, with a warning.
          - type: 'null'
        ap:
          oneOf:
          - $ref: '#/components/schemas/ApIndex'
            description: Recent geomagnetic activity, which improves the storm term.
          - type: 'null'
        by:
          oneOf:
          - $ref: '#/components/schemas/BySign'
            description: The sign of By, for the high-latitude models.
          - type: 'null'
        observations:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Observation'
          description: |-
            Ionosonde soundings, which correct `global` and `blended`. Those within 8 days of `time`
            are used.
          maxItems: 100000
        ionosondes:
          type:
          - boolean
          - 'null'
          description: |-
            On a server that has ionosondes, a request without `observations` uses their last week of
            soundings. Send false to do without them.
        xray_w_m2:
          oneOf:
          - $ref: '#/components/schemas/XrayFlux'
            description: A flare, which absorbs on the day side in `global` and `blended`.
          - type: 'null'
        protons_pfu:
          type:
          - number
          - 'null'
          format: double
          description: The flux of solar protons above 10 MeV, which absorb in the polar caps of those models.
          maximum: 1000000
          minimum: 0
        ionosphere:
          oneOf:
          - $ref: '#/components/schemas/Ionosphere'
            description: The model of the ionosphere.
          - type: 'null'
        smoothing:
          oneOf:
          - $ref: '#/components/schemas/Smoothing'
            description: How the sampled model is fitted for the tracer.
          - type: 'null'
        environment_id:
          type:
          - string
          - 'null'
          description: The `environment.id` of an earlier answer. It stands in for all the other shared fields.
          pattern: ^[0-9a-f]{32}$
        sites:
          $ref: '#/components/schemas/Sites'
          description: 'The other ends: an array of sites, or the text of a CSV file that lists them.'
        frequency_mhz:
          oneOf:
          - $ref: '#/components/schemas/Frequencies'
            description: |-
              The frequencies of every site that has none of its own. The default is one in each
              amateur band from 80 to 10 m.
          - type: 'null'
        frequency_khz:
          oneOf:
          - $ref: '#/components/schemas/Sweep'
            description: In place of `frequency_mhz`.
          - type: 'null'
        paths:
          type:
          - boolean
          - 'null'
          description: A network has no paths, so true only draws a warning. The default is `false`.
          x-default: false
        hours:
          type:
          - integer
          - 'null'
          description: How many hours to give, starting at `time`. The default is `1`.
          maximum: 168
          minimum: 1
          x-default: 1
        power_w:
          type:
          - number
          - 'null'
          format: double
          description: The power into the transmitting antenna. The default is `100`.
          maximum: 10000000
          minimum: 1.0e-6
          x-default: 100
        power_kw:
          type:
          - number
          - 'null'
          format: double
          description: In place of `power_w`.
          maximum: 10000
          minimum: 1.0e-9
        power_dbm:
          type:
          - number
          - 'null'
          format: double
          description: In place of `power_w`.
          maximum: 100
          minimum: -30
        power_dbw:
          type:
          - number
          - 'null'
          format: double
          description: In place of `power_w`.
          maximum: 70
          minimum: -60
        tx_antenna:
          oneOf:
          - $ref: '#/components/schemas/Antenna'
            description: The transmitting antenna; isotropic by default.
          - type: 'null'
        rx_antenna:
          oneOf:
          - $ref: '#/components/schemas/Antenna'
            description: The receiving antenna; isotropic by default.
          - type: 'null'
        noise:
          oneOf:
          - $ref: '#/components/schemas/NoiseChoice'
            description: 'The man-made noise at the receiver: a name, or dBW/Hz at 3 MHz; `residential` by default.'
          - type: 'null'
        signal:
          oneOf:
          - $ref: '#/components/schemas/Signal'
            description: What is sent, which sets the bandwidth and the SNR needed; `ssb` by default.
          - type: 'null'
        required_reliability:
          type:
          - number
          - 'null'
          format: double
          description: The reliability at which a frequency counts as usable, for the LUF. The default is `0.5`.
          maximum: 0.99
          minimum: 0.01
          x-default: 0.5
        mode:
          oneOf:
          - $ref: '#/components/schemas/Modes'
            description: The magneto-ionic modes. The default is `O` and `X`; `none` cannot go with them.
          - type: 'null'
        max_hops:
          type:
          - integer
          - 'null'
          description: The most hops of a path. The default is 8, plus 1 for each 2500 km or part of it.
          maximum: 40
          minimum: 1
        min_elevation_deg:
          oneOf:
          - $ref: '#/components/schemas/HorizonChoice'
            description: The lowest launch elevation that the transmitter's horizon allows.
          - type: 'null'
          description: The default is `0`.
          x-default: 0
        rx_min_elevation_deg:
          oneOf:
          - $ref: '#/components/schemas/HorizonChoice'
            description: The same for the rays that arrive at the receiver.
          - type: 'null'
          description: The default is `0`.
          x-default: 0
        reports:
          oneOf:
          - $ref: '#/components/schemas/ReportsField'
            description: |-
              Reception reports, which correct the prediction. They take the place of the server's, so
              `[]` means none. The limit is 200,000.
          - type: 'null'
        tx_id:
          type:
          - string
          - 'null'
          description: Which sender of the reports the transmitter is, so that what was learnt of it applies.
        rx_id:
          type:
          - string
          - 'null'
          description: The same for the receiver.
      allOf:
      - anyOf:
        - required:
          - tx
          properties:
            tx:
              $ref: '#/components/schemas/Place'
        - required:
          - environment_id
          properties:
            environment_id:
              type: string
      additionalProperties: false
    NetworkResponse:
      type: object
      description: The answer to a network request.
      required:
      - environment
      - tx
      - system
      - sites
      - warnings
      properties:
        environment:
          $ref: '#/components/schemas/EnvironmentUsed'
          description: That of the first hour.
        tx:
          $ref: '#/components/schemas/Coordinates'
          description: The one station.
        system:
          $ref: '#/components/schemas/SystemUsed'
          description: The power, and the needs of the signal of every site that has none of its own.
        sites:
          type: array
          items:
            $ref: '#/components/schemas/NetworkSite'
          description: The most reliable first. The margin of SNR decides between equals.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Caveats, and the rows of a list that were left out.
    NetworkSite:
      type: object
      description: One site of a network.
      required:
      - name
      - at
      - distance_km
      - bearing_deg
      - best_frequency_mhz
      - best_time
      - reliability
      - snr_db
      - system
      - hours
      properties:
        name:
          type: string
          description: As it was given, or else the site's number in the request, counted from 1.
        at:
          $ref: '#/components/schemas/Coordinates'
          description: Its place.
        distance_km:
          type: number
          format: double
          description: From `tx`.
        bearing_deg:
          type: number
          format: double
          description: Clockwise from north at `tx`.
        best_frequency_mhz:
          type: number
          format: double
          description: The best frequency of its best hour.
        best_time:
          type: string
          format: date-time
          description: That hour, in UTC.
        reliability:
          type: number
          format: double
          description: The reliability of that frequency then, from 0 to 1.
        snr_db:
          type: number
          format: double
          description: Its SNR then, in the site's `bandwidth_hz`.
        system:
          $ref: '#/components/schemas/SystemUsed'
          description: The power, and the needs of the signal of this site's best channel.
        other_signals:
          type: array
          items:
            $ref: '#/components/schemas/OtherSignal'
          description: The channels to which a site list gave another signal. Absent if there are none.
        hours:
          type: array
          items:
            $ref: '#/components/schemas/ForecastHour'
          description: As in a forecast without paths.
    NoPath:
      type: string
      description: Why no ray reaches the receiver.
      enum:
      - skip_zone
      - penetration
      - absorption
      - unresolved
    NoiseChoice:
      oneOf:
      - $ref: '#/components/schemas/NoiseEnvironment'
        description: The surroundings.
      - type: number
        format: double
        description: The median in dBW/Hz at 3 MHz, from -200 to -100. `residential` is -144.7.
      description: 'The man-made noise at a receiver: the name of its surroundings, or a figure.'
    NoiseEnvironment:
      type: string
      description: The surroundings of the receiver, which set its man-made noise (ITU-R P.372).
      enum:
      - city
      - residential
      - rural
      - quiet_rural
    Observation:
      type: object
      description: One sounding. It needs at least one of `fof2_mhz`, `hmf2_km`, `muf3000_mhz` and `foes_mhz`.
      required:
      - at
      - time
      properties:
        at:
          $ref: '#/components/schemas/Place'
          description: Where the ionosonde is.
        time:
          $ref: '#/components/schemas/Time'
          description: When it sounded.
        fof2_mhz:
          type:
          - number
          - 'null'
          format: double
          description: The critical frequency of the F2 layer.
          maximum: 50
          minimum: 0.1
        hmf2_km:
          type:
          - number
          - 'null'
          format: double
          description: The true height of the F2 peak.
          maximum: 1000
          minimum: 80
        muf3000_mhz:
          type:
          - number
          - 'null'
          format: double
          description: 'The MUF of a 3000 km hop: foF2 times M(3000)F2.'
          maximum: 150
          minimum: 0.5
        foes_mhz:
          type:
          - number
          - 'null'
          format: double
          description: |-
            The critical frequency of sporadic E. It tells of the layer within a few hundred kilometres and
            an hour or two, and acts on the planner alone.
          maximum: 50
          minimum: 0.1
        confidence:
          type:
          - number
          - 'null'
          format: double
          description: |-
            The scaler's score from 0 to 100, as GIRO gives it; up to 1 it is read as a share of 100.
            A lower score counts for less, and 0 for nothing. The default and GIRO's 999 (scaled by
            hand) count as 100, and −1 (not known) as 62.
          maximum: 999
          minimum: -1
      additionalProperties: false
    ObservationsUsed:
      type: object
      description: What became of the observations.
      required:
      - used
      - sites
      - rejected_count
      - rejected
      properties:
        used:
          type: integer
          description: How many correct the model.
          minimum: 0
        sites:
          type: integer
          description: How many places those come from. Neighbouring ones count as one.
          minimum: 0
        newest_age_h:
          type:
          - number
          - 'null'
          format: double
          description: The hours from the newest that was used to `drivers.time`; negative if it is later.
        oldest_age_h:
          type:
          - number
          - 'null'
          format: double
          description: The same for the oldest.
        rejected_count:
          type: integer
          description: How many were thrown out, in whole or in part.
          minimum: 0
        rejected:
          type: array
          items:
            $ref: '#/components/schemas/RejectedObservation'
          description: Up to 100 of those, wild values first.
    OtherSignal:
      type: object
      description: Some channels of a site, which share a signal.
      required:
      - frequency_mhz
      - system
      properties:
        frequency_mhz:
          type: array
          items:
            type: number
            format: double
          description: The channels.
        system:
          $ref: '#/components/schemas/SystemUsed'
          description: The power, and the needs of their signal.
    Outcome:
      type: string
      description: Why a ray ended.
      enum:
      - landed
      - escaped
      - left_grid
      - trapped
      - evanescent
      - step_limit
      - singular
    Outlook:
      type: object
      description: How a circuit works at one instant.
      required:
      - environment
      - muf_mhz
      - muf_lower_decile_mhz
      - muf_upper_decile_mhz
      - fot_mhz
      - luf_mhz
      - best_frequency_mhz
      - frequencies
      properties:
        environment:
          $ref: '#/components/schemas/EnvironmentUsed'
          description: The ionosphere that was traced through.
        muf_mhz:
          type:
          - number
          - 'null'
          format: double
          description: |-
            The highest frequency at which rays, or a duct, reach the receiver on half of the days; null if there
            is none.
        muf_lower_decile_mhz:
          type:
          - number
          - 'null'
          format: double
          description: The MUF reached on 90 % of days.
        muf_upper_decile_mhz:
          type:
          - number
          - 'null'
          format: double
          description: The MUF reached on 10 % of days.
        fot_mhz:
          type:
          - number
          - 'null'
          format: double
          description: 'The optimum working frequency: the lower decile of the MUF.'
        luf_mhz:
          type:
          - number
          - 'null'
          format: double
          description: The lowest frequency from 2 MHz up to the MUF that has the required reliability; null if none has.
        best_frequency_mhz:
          type: number
          format: double
          description: The most reliable of `frequencies`. The SNR decides between equals. It may still be unusable.
        frequencies:
          type: array
          items:
            $ref: '#/components/schemas/LinkFrequency'
          description: In the order asked for.
    PathUsed:
      type: object
      description: The great circle, or on WGS84 the geodesic, that ranges and offsets are measured from.
      required:
      - tx
      - bearing_deg
      - earth
      - earth_radius_km
      properties:
        tx:
          $ref: '#/components/schemas/Coordinates'
          description: The transmitter.
        rx:
          oneOf:
          - $ref: '#/components/schemas/Coordinates'
            description: The receiver, if there is one.
          - type: 'null'
        distance_km:
          type:
          - number
          - 'null'
          format: double
          description: From `tx` to `rx`, the short or the long way as asked. Absent without `rx`.
        bearing_deg:
          type: number
          format: double
          description: 'Clockwise from north at `tx`: towards `rx`, or without one the middle of the azimuths.'
        reverse_bearing_deg:
          type:
          - number
          - 'null'
          format: double
          description: Clockwise from north at `rx`, back along the path. Absent without `rx`.
        tx_height_km:
          type:
          - number
          - 'null'
          format: double
          description: The height of the transmitter. Absent if it is on the ground.
        rx_height_km:
          type:
          - number
          - 'null'
          format: double
          description: The height of the receiver. Absent if it is on the ground.
        earth:
          $ref: '#/components/schemas/EarthShape'
          description: The figure of the Earth.
        earth_radius_km:
          type: number
          format: double
          description: |-
            The radius of the spherical Earth. With `wgs84` it only scales the fit's grid and an
            analytic medium's formulas.
    PerturbationModel:
      oneOf:
      - type: object
        description: A gravity wave that travels towards the south. Its speed gives the Doppler shift.
        required:
        - scale_km
        - lambda_x_km
        - lambda_z_km
        - model
        properties:
          h0_km:
            type: number
            format: double
          scale_km:
            type: number
            format: double
          delta:
            type: number
            format: double
          speed_km_s:
            type: number
            format: double
          lambda_x_km:
            type: number
            format: double
          lambda_z_km:
            type: number
            format: double
          phase_cycles:
            type: number
            format: double
          model:
            type: string
            enum:
            - WAVE
      - type: object
        description: A packet of that wave, centred on longitude 0 and, at phase 0, on `colatitude_deg`.
        required:
        - scale_km
        - lambda_x_km
        - lambda_z_km
        - colatitude_deg
        - lat_width_deg
        - lon_width_deg
        - model
        properties:
          h0_km:
            type: number
            format: double
          scale_km:
            type: number
            format: double
          delta:
            type: number
            format: double
          speed_km_s:
            type: number
            format: double
          lambda_x_km:
            type: number
            format: double
          lambda_z_km:
            type: number
            format: double
          phase_cycles:
            type: number
            format: double
          colatitude_deg:
            type: number
            format: double
          lat_width_deg:
            type: number
            format: double
          lon_width_deg:
            type: number
            format: double
          group_speed_km_s:
            type: number
            format: double
          model:
            type: string
            enum:
            - WAVE2
      - type: object
        description: |-
          A ridge, or with negative `delta` a trough, along a parallel. Its southern side is
          `south_factor` times as wide as its northern.
        required:
        - delta
        - width_deg
        - south_factor
        - model
        properties:
          delta:
            type: number
            format: double
          width_deg:
            type: number
            format: double
          lat_deg:
            type: number
            format: double
          south_factor:
            type: number
            format: double
          model:
            type: string
            enum:
            - TROUGH
      - type: object
        description: A ring over the equator, whose section is an ellipse of semi-axes `a_km` and `b_km`.
        required:
        - delta
        - a_km
        - b_km
        - h0_km
        - model
        properties:
          delta:
            type: number
            format: double
          a_km:
            type: number
            format: double
          b_km:
            type: number
            format: double
          tilt_deg:
            type: number
            format: double
          h0_km:
            type: number
            format: double
          model:
            type: string
            enum:
            - TORUS
      - type: object
        description: Two rings with one tilt, the second lying on the long axis of the first.
        required:
        - delta
        - a_km
        - b_km
        - tilt_deg
        - h0_km
        - delta2
        - a2_km
        - b2_km
        - h2_km
        - model
        properties:
          delta:
            type: number
            format: double
          a_km:
            type: number
            format: double
          b_km:
            type: number
            format: double
          tilt_deg:
            type: number
            format: double
          h0_km:
            type: number
            format: double
          delta2:
            type: number
            format: double
          a2_km:
            type: number
            format: double
          b2_km:
            type: number
            format: double
          h2_km:
            type: number
            format: double
          model:
            type: string
            enum:
            - DTORUS
      - type: object
        description: A conical shell round a vertical axis, whose radius grows by `slope` km for each km of height.
        required:
        - delta
        - width_km
        - slope
        - model
        properties:
          delta:
            type: number
            format: double
          width_km:
            type: number
            format: double
          lat_deg:
            type: number
            format: double
          lon_deg:
            type: number
            format: double
          slope:
            type: number
            format: double
          h0_km:
            type: number
            format: double
          model:
            type: string
            enum:
            - SHOCK
      - type: object
        description: Leaves the density alone, and gives its rate of change at ascending heights.
        required:
        - height_km
        - rate_cm3_per_s
        - model
        properties:
          height_km:
            type: array
            items:
              type: number
              format: double
          rate_cm3_per_s:
            type: array
            items:
              type: number
              format: double
          model:
            type: string
            enum:
            - DOPPLER
      description: |-
        A perturbation of the density. `delta` is its greatest fractional change. Latitudes and
        longitudes are measured from the medium's pole.
    Place:
      oneOf:
      - type: object
        required:
        - lat
        - lon
        properties:
          lat:
            type:
            - number
            - string
            description: Degrees north, or a text such as `51°30'N`.
            maximum: 90
            minimum: -90
          lon:
            type:
            - number
            - string
            description: Degrees east, or a text such as `0.1W`; −75 and 285 are the same.
          height_km:
            type: number
            description: Above the ground. The default is `0`.
            maximum: 40000
            minimum: 0
            x-default: 0
        additionalProperties: false
      - type: string
        examples:
        - JN58td
        - 51.5, -0.1
        - 51°30'N 0°07'W
      description: 'A place: coordinates, as an object or in one text, or a Maidenhead locator for the centre of its cell.'
    Points:
      type: object
      description: Points along a ray, as arrays of one length.
      required:
      - lat
      - lon
      - height_km
      - along_km
      - across_km
      - group_path_km
      properties:
        lat:
          type: array
          items:
            type: number
            format: double
          description: Degrees north.
        lon:
          type: array
          items:
            type: number
            format: double
          description: Degrees east, from −180 up to 180.
        height_km:
          type: array
          items:
            type: number
            format: double
          description: Above the ground.
        along_km:
          type: array
          items:
            type: number
            format: double
          description: On the ground, along the reference great circle or geodesic.
        across_km:
          type: array
          items:
            type: number
            format: double
          description: 'On the ground, to the left of that circle: west of a northward path.'
        group_path_km:
          type: array
          items:
            type: number
            format: double
          description: From the transmitter.
        elevation_deg:
          type: array
          items:
            type: number
            format: double
          description: |-
            The wave normal's angle to the horizontal, negative on the way down and at a landing. This and
            the next three come only with `"wave_normals": true`.
        azimuth_deg:
          type: array
          items:
            type: number
            format: double
          description: The wave normal's direction, clockwise from north; 0 if it is vertical.
        refractive_index:
          type: array
          items:
            type: number
            format: double
          description: 'The phase refractive index: the root of the real part of n².'
        field_angle_deg:
          type: array
          items:
            type:
            - number
            - 'null'
            format: double
          description: |-
            From the magnetic field to the wave normal, 0 to 180. Null in a medium that has no field, and
            above the top of a fit.
    Polarisation:
      type: string
      description: The direction of the electric field that an antenna sends.
      enum:
      - horizontal
      - vertical
    Problem:
      type: object
      description: Why a request failed (RFC 9457).
      required:
      - type
      - title
      - status
      - code
      - detail
      properties:
        type:
          type: string
          description: Always `about:blank`; `code` tells problems apart.
        title:
          type: string
          description: The name of the status.
        status:
          type: integer
          format: int32
          description: The HTTP status.
          minimum: 0
        code:
          type: string
          description: A stable name in snake case, for programs to match on.
        detail:
          type: string
          description: The cause, and what would be accepted.
        field:
          type:
          - string
          - 'null'
          description: The path of the request field at fault, such as `tx.lat`.
    ProfileRequest:
      type: object
      description: A request for the electron density above one place.
      required:
      - at
      properties:
        tx:
          oneOf:
          - $ref: '#/components/schemas/Place'
            description: The transmitter.
          - type: 'null'
        rx:
          oneOf:
          - $ref: '#/components/schemas/Place'
            description: The receiver.
          - type: 'null'
        path:
          oneOf:
          - $ref: '#/components/schemas/WayChoice'
            description: |-
              The `short` (default) or the `long` way round to `rx`. A link, a forecast or a network also
              takes `both`, and gives the better way at each frequency.
          - type: 'null'
        earth:
          oneOf:
          - $ref: '#/components/schemas/EarthShape'
            description: 'The figure of the Earth: `sphere` (default) or `wgs84`.'
          - type: 'null'
        time:
          oneOf:
          - $ref: '#/components/schemas/Time'
            description: The instant. An analytic medium needs none.
          - type: 'null'
        f107:
          type:
          - number
          - 'null'
          format: double
          description: |-
            The smoothed 10.7 cm solar flux, in solar flux units. A server that has space weather looks
            it up if it is left out, and likewise `kp`, `ap`, `by`, `xray_w_m2` and `protons_pfu`.
          maximum: 500
          minimum: 50
        sunspot_number:
          type:
          - number
          - 'null'
          format: double
          description: |-
            In place of `f107`: the 12-month smoothed number on the scale in use before 2015 (version
            1). For today's numbers use `sunspot_number_v2`.
          maximum: 400
          minimum: 0
        sunspot_number_v2:
          type:
          - number
          - 'null'
          format: double
          description: 'In place of `f107`: the 12-month smoothed number as SILSO has published it since July 2015.'
          maximum: 570
          minimum: 0
        kp:
          oneOf:
          - $ref: '#/components/schemas/Kp'
            description: Geomagnetic activity. The default is 2, with a warning.
          - type: 'null'
        ap:
          oneOf:
          - $ref: '#/components/schemas/ApIndex'
            description: Recent geomagnetic activity, which improves the storm term.
          - type: 'null'
        by:
          oneOf:
          - $ref: '#/components/schemas/BySign'
            description: The sign of By, for the high-latitude models.
          - type: 'null'
        observations:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Observation'
          description: |-
            Ionosonde soundings, which correct `global` and `blended`. Those within 8 days of `time`
            are used.
          maxItems: 100000
        ionosondes:
          type:
          - boolean
          - 'null'
          description: |-
            On a server that has ionosondes, a request without `observations` uses their last week of
            soundings. Send false to do without them.
        xray_w_m2:
          oneOf:
          - $ref: '#/components/schemas/XrayFlux'
            description: A flare, which absorbs on the day side in `global` and `blended`.
          - type: 'null'
        protons_pfu:
          type:
          - number
          - 'null'
          format: double
          description: The flux of solar protons above 10 MeV, which absorb in the polar caps of those models.
          maximum: 1000000
          minimum: 0
        ionosphere:
          oneOf:
          - $ref: '#/components/schemas/Ionosphere'
            description: The model of the ionosphere.
          - type: 'null'
        smoothing:
          oneOf:
          - $ref: '#/components/schemas/Smoothing'
            description: How the sampled model is fitted for the tracer.
          - type: 'null'
        environment_id:
          type:
          - string
          - 'null'
          description: The `environment.id` of an earlier answer. It stands in for all the other shared fields.
          pattern: ^[0-9a-f]{32}$
        at:
          $ref: '#/components/schemas/Place'
          description: 'The place: {"lat": …, "lon": …} or a Maidenhead locator.'
        height_km:
          oneOf:
          - $ref: '#/components/schemas/Sweep'
            description: Heights from 0 to 2000 km. The default is 60 to 1000 in steps of 5.
          - type: 'null'
      additionalProperties: false
    ProfileResponse:
      type: object
      description: Electron density above one place, from the model itself.
      required:
      - environment
      - at
      - height_km
      - ne_cm3
      - fof2_mhz
      - hmf2_km
      - foe_mhz
      - warnings
      properties:
        environment:
          $ref: '#/components/schemas/EnvironmentUsed'
          description: The model and its drivers.
        at:
          $ref: '#/components/schemas/Coordinates'
          description: The place.
        height_km:
          type: array
          items:
            type: number
            format: double
          description: Heights above the ground.
        ne_cm3:
          type: array
          items:
            type: number
            format: double
          description: The electron density at each height.
        fof2_mhz:
          type: number
          format: double
          description: The critical frequency of the F2 layer.
        fof2_lower_decile_mhz:
          type:
          - number
          - 'null'
          format: double
          description: |-
            The real foF2 is below this one time in ten. Fresh observations nearby bring it closer to
            `fof2_mhz`. Absent for an analytic medium.
        fof2_upper_decile_mhz:
          type:
          - number
          - 'null'
          format: double
          description: The real foF2 is above this one time in ten.
        hmf2_km:
          type: number
          format: double
          description: The height of the F2 peak.
        foe_mhz:
          type: number
          format: double
          description: The critical frequency of the E layer.
        absorption_30mhz_db:
          type:
          - number
          - 'null'
          format: double
          description: |-
            The absorption that a riometer would measure: one way and vertical at 30 MHz, the quiet
            level included. Absent for an analytic medium.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Caveats on this answer.
    PublishedValue:
      type: object
      description: A value that a request would get by leaving it out.
      required:
      - value
      - origin
      properties:
        value:
          type: number
          format: double
          description: In the unit of the request's field.
        origin:
          $ref: '#/components/schemas/IndexOrigin'
          description: Its source and its age.
    RefractiveIndex:
      type: string
      description: The formula for the refractive index.
      enum:
      - appleton_hartree
      - sen_wyller
    RejectedObservation:
      type: object
      description: An observation that was thrown out, in whole or in part.
      required:
      - index
      - at
      - time
      - code
      - reason
      properties:
        index:
          type: integer
          description: Its place among the observations, from 0.
          minimum: 0
        at:
          $ref: '#/components/schemas/Coordinates'
          description: Where it was made.
        time:
          type: string
          format: date-time
          description: When it was made.
        code:
          type: string
          description: '`wild_fof2`, `wild_height`, `no_confidence`, `duplicate`, `too_old` or `too_far_ahead`.'
        reason:
          type: string
          description: The same in words.
    RejectedReports:
      type: object
      description: The reports that were left out for one reason.
      required:
      - reason
      - count
      properties:
        reason:
          type: string
          description: In words.
        count:
          type: integer
          description: How many.
          minimum: 0
    ReportFields:
      type: object
      description: What one receiver made of one sender.
      required:
      - time
      - tx
      - rx
      - frequency_mhz
      properties:
        time:
          $ref: '#/components/schemas/Time'
          description: When.
        tx:
          $ref: '#/components/schemas/Place'
          description: The sender's place.
        rx:
          $ref: '#/components/schemas/Place'
          description: The receiver's place.
        frequency_mhz:
          type: number
          format: double
          description: The frequency.
          maximum: 300
          minimum: 0.1
        snr_db:
          type:
          - number
          - 'null'
          format: double
          description: In `bandwidth_hz`. With `chances`, the median of those that were heard.
          maximum: 150
          minimum: -100
        power_w:
          type:
          - number
          - 'null'
          format: double
          description: The sender's power, if it is known.
          maximum: 10000000
          minimum: 1.0e-6
        power_dbm:
          type:
          - number
          - 'null'
          format: double
          description: In place of `power_w`.
          maximum: 100
          minimum: -30
        chances:
          type:
          - integer
          - 'null'
          format: int32
          description: How often the sender was sending while the receiver listened. With `heard` alone it is 1.
          minimum: 1
        heard:
          type:
          - integer
          - 'null'
          format: int32
          description: How many of the chances got through. Without it, the report says only that one did.
          minimum: 0
        tx_id:
          type:
          - string
          - 'null'
          description: The sender's call sign, or any name. Case does not matter.
        rx_id:
          type:
          - string
          - 'null'
          description: The receiver's.
        signal:
          type:
          - string
          - 'null'
          description: The mode, such as `ft8`, or `cw` as a skimmer copies it. The default is `wspr`.
        bandwidth_hz:
          type:
          - number
          - 'null'
          format: double
          description: 'The bandwidth that the SNRs are stated in. The default is the signal''s: 2500 Hz, or 500 for `cw`.'
          maximum: 1000000
          minimum: 0.001
        required_snr_db:
          type:
          - number
          - 'null'
          format: double
          description: The least SNR that the receiver copies half the time, in place of the signal's.
          maximum: 150
          minimum: -100
    ReportsField:
      oneOf:
      - type: array
        items:
          $ref: '#/components/schemas/ReportFields'
      - type: string
        description: 'The text of a log: ADIF, WSJT-X''s `ALL.TXT` or `ALL_WSPR.TXT`, WSPRnet''s archive, or CSV.'
      - $ref: '#/components/schemas/LogFields'
    ReportsUsed:
      type: object
      description: What became of the reception reports.
      required:
      - used
      - path_hours
      - rejected_count
      - rejected
      - stations
      properties:
        used:
          type: integer
          description: How many were learnt from.
          minimum: 0
        path_hours:
          type: integer
          description: What they came to when merged by path, band and hour, with the unheard ones that were inferred.
          minimum: 0
        rejected_count:
          type: integer
          description: How many rows and reports were left out.
          minimum: 0
        rejected:
          type: array
          items:
            $ref: '#/components/schemas/RejectedReports'
          description: The same, by reason.
        stations:
          type: array
          items:
            $ref: '#/components/schemas/StationLearnt'
          description: What was learnt of those that `tx_id` and `rx_id` name.
    Role:
      type: string
      description: Which end of a circuit a station is.
      enum:
      - tx
      - rx
    Section:
      type: object
      description: Electron density in one vertical plane.
      required:
      - bearing_offset_deg
      - range_km
      - height_km
      - log10_ne_cm3
      properties:
        bearing_offset_deg:
          type: number
          format: double
          description: Clockwise from the path's bearing.
        range_km:
          type: array
          items:
            type: number
            format: double
          description: Ground ranges from the transmitter.
        height_km:
          type: array
          items:
            type: number
            format: double
          description: Heights above the ground.
        log10_ne_cm3:
          type: array
          items:
            type: array
            items:
              type: number
              format: double
          description: By range, then by height. Where there are no electrons at all it is −10.
    SectionRequest:
      type: object
      description: A request for the electron density in vertical planes through the transmitter.
      properties:
        tx:
          oneOf:
          - $ref: '#/components/schemas/Place'
            description: The transmitter.
          - type: 'null'
        rx:
          oneOf:
          - $ref: '#/components/schemas/Place'
            description: The receiver.
          - type: 'null'
        path:
          oneOf:
          - $ref: '#/components/schemas/WayChoice'
            description: |-
              The `short` (default) or the `long` way round to `rx`. A link, a forecast or a network also
              takes `both`, and gives the better way at each frequency.
          - type: 'null'
        earth:
          oneOf:
          - $ref: '#/components/schemas/EarthShape'
            description: 'The figure of the Earth: `sphere` (default) or `wgs84`.'
          - type: 'null'
        time:
          oneOf:
          - $ref: '#/components/schemas/Time'
            description: The instant. An analytic medium needs none.
          - type: 'null'
        f107:
          type:
          - number
          - 'null'
          format: double
          description: |-
            The smoothed 10.7 cm solar flux, in solar flux units. A server that has space weather looks
            it up if it is left out, and likewise `kp`, `ap`, `by`, `xray_w_m2` and `protons_pfu`.
          maximum: 500
          minimum: 50
        sunspot_number:
          type:
          - number
          - 'null'
          format: double
          description: |-
            In place of `f107`: the 12-month smoothed number on the scale in use before 2015 (version
            1). For today's numbers use `sunspot_number_v2`.
          maximum: 400
          minimum: 0
        sunspot_number_v2:
          type:
          - number
          - 'null'
          format: double
          description: 'In place of `f107`: the 12-month smoothed number as SILSO has published it since July 2015.'
          maximum: 570
          minimum: 0
        kp:
          oneOf:
          - $ref: '#/components/schemas/Kp'
            description: Geomagnetic activity. The default is 2, with a warning.
          - type: 'null'
        ap:
          oneOf:
          - $ref: '#/components/schemas/ApIndex'
            description: Recent geomagnetic activity, which improves the storm term.
          - type: 'null'
        by:
          oneOf:
          - $ref: '#/components/schemas/BySign'
            description: The sign of By, for the high-latitude models.
          - type: 'null'
        observations:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Observation'
          description: |-
            Ionosonde soundings, which correct `global` and `blended`. Those within 8 days of `time`
            are used.
          maxItems: 100000
        ionosondes:
          type:
          - boolean
          - 'null'
          description: |-
            On a server that has ionosondes, a request without `observations` uses their last week of
            soundings. Send false to do without them.
        xray_w_m2:
          oneOf:
          - $ref: '#/components/schemas/XrayFlux'
            description: A flare, which absorbs on the day side in `global` and `blended`.
          - type: 'null'
        protons_pfu:
          type:
          - number
          - 'null'
          format: double
          description: The flux of solar protons above 10 MeV, which absorb in the polar caps of those models.
          maximum: 1000000
          minimum: 0
        ionosphere:
          oneOf:
          - $ref: '#/components/schemas/Ionosphere'
            description: The model of the ionosphere.
          - type: 'null'
        smoothing:
          oneOf:
          - $ref: '#/components/schemas/Smoothing'
            description: How the sampled model is fitted for the tracer.
          - type: 'null'
        environment_id:
          type:
          - string
          - 'null'
          description: The `environment.id` of an earlier answer. It stands in for all the other shared fields.
          pattern: ^[0-9a-f]{32}$
        bearing_offset_deg:
          oneOf:
          - $ref: '#/components/schemas/Sweep'
            description: The planes, in degrees clockwise from the path. The default is 0.
          - type: 'null'
        range_km:
          oneOf:
          - $ref: '#/components/schemas/Sweep'
            description: Ground ranges from 0 to 40000 km. The default is 100 steps as far as `rx`.
          - type: 'null'
        height_km:
          oneOf:
          - $ref: '#/components/schemas/Sweep'
            description: Heights from 0 to 2000 km. The default is 60 to 600 in steps of 5.
          - type: 'null'
        bearing_deg:
          type:
          - number
          - 'null'
          format: double
          description: The direction of the path if there is no `rx`, clockwise from north.
          maximum: 360
          minimum: -360
        smoothed:
          type:
          - boolean
          - 'null'
          description: False gives the model itself, and not the fit that rays are traced through. The default is `true`.
          x-default: true
      allOf:
      - anyOf:
        - required:
          - tx
          properties:
            tx:
              $ref: '#/components/schemas/Place'
        - required:
          - environment_id
          properties:
            environment_id:
              type: string
      additionalProperties: false
    SectionResponse:
      type: object
      description: Electron density in vertical planes through the transmitter.
      required:
      - environment
      - path
      - smoothed
      - sections
      - warnings
      properties:
        environment:
          $ref: '#/components/schemas/EnvironmentUsed'
          description: The ionosphere that was cut.
        path:
          $ref: '#/components/schemas/PathUsed'
          description: The reference great circle.
        smoothed:
          type: boolean
          description: Whether the values come from the fit, and not from the model itself.
        sections:
          type: array
          items:
            $ref: '#/components/schemas/Section'
          description: One for each bearing offset.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Caveats on this answer.
    ServedBand:
      type: object
      description: The frequencies at which an antenna may be used.
      required:
      - from_mhz
      - to_mhz
      properties:
        from_mhz:
          type: number
          format: double
          description: The lowest.
        to_mhz:
          type: number
          format: double
          description: The highest.
    Signal:
      oneOf:
      - $ref: '#/components/schemas/SignalType'
        description: A preset as it stands.
      - $ref: '#/components/schemas/SignalDetails'
        description: A preset with changes, or a requirement of your own.
      description: 'What the circuit carries: the name of a preset, or an object with your own figures.'
    SignalDetails:
      type: object
      description: A required signal-to-noise ratio.
      properties:
        type:
          oneOf:
          - $ref: '#/components/schemas/SignalType'
            description: The preset that supplies whatever is left out.
          - type: 'null'
        required_snr_db:
          type:
          - number
          - 'null'
          format: double
          description: The SNR needed in `bandwidth_hz`.
          maximum: 150
          minimum: -100
        required_snr_dbhz:
          type:
          - number
          - 'null'
          format: double
          description: The SNR needed with the noise taken in 1 Hz, instead of `required_snr_db`.
          maximum: 150
          minimum: -100
        bandwidth_hz:
          type:
          - number
          - 'null'
          format: double
          description: The bandwidth that SNRs are stated in. With `required_snr_dbhz` alone it is 1 Hz.
          maximum: 1000000
          minimum: 0.001
      additionalProperties: false
    SignalType:
      type: string
      description: |-
        `ssb` needs 45 dB-Hz, `cw` 24, `ft8` 13 (−21 dB in 2500 Hz) and `am` 67. `wspr` needs 3
        and `ft4` 16.5, their decoders' thresholds. These are estimates: `js8` 13, `psk31` 24, `rtty` 29,
        `vara` and `pactor` 34, `ardop` 37 and `drm` 57.
      enum:
      - ssb
      - cw
      - ft8
      - am
      - wspr
      - ft4
      - js8
      - rtty
      - psk31
      - vara
      - ardop
      - pactor
      - drm
    Site:
      type: object
      description: One of the other ends of a network. What it leaves out comes from the request.
      required:
      - at
      properties:
        name:
          type:
          - string
          - 'null'
          description: Any text. The default is its number, counted from 1.
        at:
          $ref: '#/components/schemas/Place'
          description: Its place.
        frequency_mhz:
          oneOf:
          - $ref: '#/components/schemas/Frequencies'
            description: Its channels.
          - type: 'null'
        frequency_khz:
          oneOf:
          - $ref: '#/components/schemas/Sweep'
            description: In place of `frequency_mhz`.
          - type: 'null'
        antenna:
          oneOf:
          - $ref: '#/components/schemas/Antenna'
            description: Its antenna, in place of the request's `rx_antenna`.
          - type: 'null'
        rx_antenna:
          oneOf:
          - $ref: '#/components/schemas/Antenna'
            description: Another name for `antenna`.
          - type: 'null'
        noise:
          oneOf:
          - $ref: '#/components/schemas/NoiseChoice'
            description: Its man-made noise.
          - type: 'null'
        signal:
          oneOf:
          - $ref: '#/components/schemas/Signal'
            description: The signal that it takes.
          - type: 'null'
    Sites:
      oneOf:
      - type: array
        items:
          $ref: '#/components/schemas/Site'
        minItems: 1
      - type: string
        description: A CSV file with a column `locator`, or `lat` and `lon`.
    SkyRequest:
      type: object
      description: A request for the great circle, the Sun and the auroral ovals. It needs `tx` and `time`.
      properties:
        tx:
          oneOf:
          - $ref: '#/components/schemas/Place'
            description: The transmitter.
          - type: 'null'
        rx:
          oneOf:
          - $ref: '#/components/schemas/Place'
            description: The receiver.
          - type: 'null'
        path:
          oneOf:
          - $ref: '#/components/schemas/WayChoice'
            description: |-
              The `short` (default) or the `long` way round to `rx`. A link, a forecast or a network also
              takes `both`, and gives the better way at each frequency.
          - type: 'null'
        earth:
          oneOf:
          - $ref: '#/components/schemas/EarthShape'
            description: 'The figure of the Earth: `sphere` (default) or `wgs84`.'
          - type: 'null'
        time:
          oneOf:
          - $ref: '#/components/schemas/Time'
            description: The instant. An analytic medium needs none.
          - type: 'null'
        f107:
          type:
          - number
          - 'null'
          format: double
          description: |-
            The smoothed 10.7 cm solar flux, in solar flux units. A server that has space weather looks
            it up if it is left out, and likewise `kp`, `ap`, `by`, `xray_w_m2` and `protons_pfu`.
          maximum: 500
          minimum: 50
        sunspot_number:
          type:
          - number
          - 'null'
          format: double
          description: |-
            In place of `f107`: the 12-month smoothed number on the scale in use before 2015 (version
            1). For today's numbers use `sunspot_number_v2`.
          maximum: 400
          minimum: 0
        sunspot_number_v2:
          type:
          - number
          - 'null'
          format: double
          description: 'In place of `f107`: the 12-month smoothed number as SILSO has published it since July 2015.'
          maximum: 570
          minimum: 0
        kp:
          oneOf:
          - $ref: '#/components/schemas/Kp'
            description: Geomagnetic activity. The default is 2, with a warning.
          - type: 'null'
        ap:
          oneOf:
          - $ref: '#/components/schemas/ApIndex'
            description: Recent geomagnetic activity, which improves the storm term.
          - type: 'null'
        by:
          oneOf:
          - $ref: '#/components/schemas/BySign'
            description: The sign of By, for the high-latitude models.
          - type: 'null'
        observations:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Observation'
          description: |-
            Ionosonde soundings, which correct `global` and `blended`. Those within 8 days of `time`
            are used.
          maxItems: 100000
        ionosondes:
          type:
          - boolean
          - 'null'
          description: |-
            On a server that has ionosondes, a request without `observations` uses their last week of
            soundings. Send false to do without them.
        xray_w_m2:
          oneOf:
          - $ref: '#/components/schemas/XrayFlux'
            description: A flare, which absorbs on the day side in `global` and `blended`.
          - type: 'null'
        protons_pfu:
          type:
          - number
          - 'null'
          format: double
          description: The flux of solar protons above 10 MeV, which absorb in the polar caps of those models.
          maximum: 1000000
          minimum: 0
        ionosphere:
          oneOf:
          - $ref: '#/components/schemas/Ionosphere'
            description: The model of the ionosphere.
          - type: 'null'
        smoothing:
          oneOf:
          - $ref: '#/components/schemas/Smoothing'
            description: How the sampled model is fitted for the tracer.
          - type: 'null'
        environment_id:
          type:
          - string
          - 'null'
          description: The `environment.id` of an earlier answer. It stands in for all the other shared fields.
          pattern: ^[0-9a-f]{32}$
      allOf:
      - anyOf:
        - required:
          - tx
          properties:
            tx:
              $ref: '#/components/schemas/Place'
        - required:
          - environment_id
          properties:
            environment_id:
              type: string
      additionalProperties: false
    SkyResponse:
      type: object
      description: The great circle, the Sun and the auroral ovals.
      required:
      - path
      - time
      - kp
      - subsolar
      - auroral_ovals
      - warnings
      properties:
        path:
          $ref: '#/components/schemas/PathUsed'
          description: The ends as coordinates, with the distance and the bearing.
        time:
          type: string
          format: date-time
          description: The instant, in UTC.
        kp:
          type: number
          format: double
          description: The planetary K index that sized the ovals.
        subsolar:
          $ref: '#/components/schemas/Coordinates'
          description: Where the Sun is overhead. It is night more than 90° from here.
        auroral_ovals:
          type: array
          items:
            $ref: '#/components/schemas/AuroralOval'
          description: The global model's northern oval, then its southern one.
        conditions:
          oneOf:
          - $ref: '#/components/schemas/Conditions'
            description: Absent unless the server has space weather or ionosondes.
          - type: 'null'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Caveats on this answer.
    Smoothing:
      type: object
      description: How the ionosphere is smoothed. The defaults need no tuning.
      properties:
        method:
          oneOf:
          - $ref: '#/components/schemas/SmoothingMethod'
            description: '`akp` by default; `spline` for forecasts and coverage.'
          - type: 'null'
        spacing_km:
          type:
          - number
          - 'null'
          format: double
          description: |-
            The distance between profiles: 250 by default, 500 for `akp1991`. Left out, `akp` and
            `spline` narrow it where the path crosses a narrow feature, such as the auroral oval.
          maximum: 1000
          minimum: 10
        height_nodes:
          type:
          - integer
          - 'null'
          format: int32
          description: |-
            The number of heights, crowded into the D and E regions: 60 by default, and more if the
            profiles need them. Not for `akp1991`.
          maximum: 1000
          minimum: 12
        min_height_km:
          type:
          - number
          - 'null'
          format: double
          description: 'W118, the lowest height taken from the model: 50 by default, 160 for `akp1991`.'
          maximum: 400
          minimum: 30
        max_height_km:
          type:
          - number
          - 'null'
          format: double
          description: |-
            W119, the greatest height; above it is free space. 1000 by default, or 2000 if an end of the
            path is higher than that; 600 for `akp1991`.
          maximum: 2000
          minimum: 150
        horizontal_control_factor:
          type:
          - number
          - 'null'
          format: double
          description: 'W120, the horizontal control distance over the spacing: 1.2 by default, 0.8 for `akp1991`.'
          maximum: 3
          minimum: 0.2
        vertical_control_factor:
          type:
          - number
          - 'null'
          format: double
          description: 'W121, the vertical control distance over the spacing: 1.2 by default, 0.8 for `akp1991`.'
          maximum: 3
          minimum: 0.2
        initial_scale_factor:
          type:
          - number
          - 'null'
          format: double
          description: 'W122, the scale of the starting coefficients: 0.6 by default. Only for `akp1991`.'
          maximum: 1
          minimum: 0
        influence_range_factor:
          type:
          - number
          - 'null'
          format: double
          description: 'W123, the reach of a node in control distances: 4 by default, 6 for `akp1991`.'
          maximum: 12
          minimum: 2
        adjustment_factor:
          type:
          - number
          - 'null'
          format: double
          description: 'W124, the share of each correction that is applied: 1 by default, 0.0625 for `akp1991`.'
          maximum: 1
          minimum: 0.001
        max_error:
          type:
          - number
          - 'null'
          format: double
          description: |-
            W125, the residual at which iteration stops: 10⁻⁸ in log10 Ne by default; for `akp1991`,
            0.1 of the range of the data.
          maximum: 1
          minimum: 1.0e-10
        max_iterations:
          type:
          - integer
          - 'null'
          format: int32
          description: 'W126, the most iterations: 51 by default.'
          maximum: 10000
          minimum: 1
      additionalProperties: false
    SmoothingMethod:
      type: string
      description: A way of fitting a smooth field to the samples.
      enum:
      - akp
      - akp1991
      - spline
    SmoothingUsed:
      type: object
      description: '[`Options`] with the defaults filled in. Whatever the method does not use has its default.'
      required:
      - method
      - spacing_km
      - adaptive_spacing
      - height_nodes
      - adaptive_heights
      - min_height_km
      - max_height_km
      - horizontal_control_factor
      - vertical_control_factor
      - initial_scale_factor
      - influence_range_factor
      - adjustment_factor
      - max_error
      - max_iterations
      properties:
        method:
          $ref: '#/components/schemas/SmoothingMethod'
        spacing_km:
          type: number
          format: double
          description: Along the path. Across it the nodes may be closer or further apart.
        adaptive_spacing:
          type: boolean
          description: Whether the spacing was left for hfray to narrow if the ionosphere needs it.
        height_nodes:
          type: integer
          format: int32
          minimum: 0
        adaptive_heights:
          type: boolean
          description: Whether the heights were left for hfray to add to if the ionosphere needs it.
        min_height_km:
          type: number
          format: double
        max_height_km:
          type: number
          format: double
        horizontal_control_factor:
          type: number
          format: double
        vertical_control_factor:
          type: number
          format: double
        initial_scale_factor:
          type: number
          format: double
        influence_range_factor:
          type: number
          format: double
        adjustment_factor:
          type: number
          format: double
        max_error:
          type: number
          format: double
        max_iterations:
          type: integer
          format: int32
          minimum: 0
    SpaceWeatherUsed:
      type: object
      description: Where the drivers that the request left out came from.
      properties:
        f107:
          oneOf:
          - $ref: '#/components/schemas/IndexOrigin'
            description: Absent if the request gave the flux.
          - type: 'null'
        kp:
          oneOf:
          - $ref: '#/components/schemas/IndexOrigin'
            description: Also the origin of `ap_history`, unless the request gave `ap`.
          - type: 'null'
        by:
          oneOf:
          - $ref: '#/components/schemas/IndexOrigin'
            description: Present if the sign of By came from the solar wind.
          - type: 'null'
        xray_w_m2:
          oneOf:
          - $ref: '#/components/schemas/IndexOrigin'
            description: Present if the X-ray flux was looked up.
          - type: 'null'
        protons_pfu:
          oneOf:
          - $ref: '#/components/schemas/IndexOrigin'
            description: Present if the proton flux was looked up.
          - type: 'null'
        observations:
          oneOf:
          - $ref: '#/components/schemas/IndexOrigin'
            description: Present if the observations came from the server's ionosondes.
          - type: 'null'
    SporadicPath:
      type: object
      description: Reflection from sporadic E, as off a mirror at 120 km. It is not a traced ray.
      required:
      - name
      - hops
      - elevation_deg
      - group_path_km
      - probability
      - field_strength_dbuvm
      - snr_db
      properties:
        name:
          type: string
          description: Such as `2Es`.
        hops:
          type: integer
          description: The reflections from the layer.
          minimum: 0
        elevation_deg:
          type: number
          format: double
          description: The launch and arrival elevation.
        group_path_km:
          type: number
          format: double
          description: The speed of light times the delay.
        probability:
          type: number
          format: double
          description: |-
            The share of the time that the layer is dense enough at every reflection by the secant
            law. On other days it still reflects a part, which counts in the reliability.
        field_strength_dbuvm:
          type: number
          format: double
          description: The field strength while it just is.
        snr_db:
          type: number
          format: double
          description: The SNR then, in `bandwidth_hz`.
    StationLearnt:
      type: object
      description: How a station does against what the request states of it.
      required:
      - id
      - role
      - spots
      - offset_db
      - bands
      properties:
        id:
          type: string
          description: As the request gave it.
        role:
          $ref: '#/components/schemas/Role'
          description: Its end of the circuit.
        spots:
          type: integer
          description: The times that it heard, or was heard.
          minimum: 0
        offset_db:
          type: number
          format: double
          description: The mean over its reports. It is negative for a weak or a deaf station.
        bands:
          type: array
          items:
            $ref: '#/components/schemas/BandLearnt'
          description: The same for each band that it has reports on.
    StationOffset:
      type: object
      description: The reported SNRs against those predicted, for some of a station's reports.
      required:
      - role
      - spots
      - stations
      - days
      - offset_db
      - offset_lower_db
      - offset_upper_db
      - verdict
      properties:
        role:
          $ref: '#/components/schemas/Role'
          description: Whether the station sends or receives in them.
        frequency_mhz:
          type:
          - number
          - 'null'
          format: double
          description: The band, as the mean frequency of its reports. Absent for all bands.
        direction:
          type:
          - string
          - 'null'
          description: 'Where the other stations lie: `north`, `north-east` and so on. Absent for all directions.'
        spots:
          type: integer
          description: The times that the station heard, or was heard.
          minimum: 0
        stations:
          type: integer
          description: How many other stations that was with.
          minimum: 0
        days:
          type: integer
          description: On how many days.
          minimum: 0
        offset_db:
          type: number
          format: double
          description: Negative if the station is weaker, or deafer, than predicted.
        offset_lower_db:
          type: number
          format: double
          description: The lower end of the 90 % interval, which allows for the prediction's own error.
        offset_upper_db:
          type: number
          format: double
          description: Its upper end.
        verdict:
          $ref: '#/components/schemas/Verdict'
          description: What the interval bears out.
    StationRequest:
      type: object
      description: A request for how a station does against the prediction. The places and times are those of its log.
      properties:
        tx:
          oneOf:
          - $ref: '#/components/schemas/Place'
            description: The transmitter.
          - type: 'null'
        rx:
          oneOf:
          - $ref: '#/components/schemas/Place'
            description: The receiver.
          - type: 'null'
        path:
          oneOf:
          - $ref: '#/components/schemas/WayChoice'
            description: |-
              The `short` (default) or the `long` way round to `rx`. A link, a forecast or a network also
              takes `both`, and gives the better way at each frequency.
          - type: 'null'
        earth:
          oneOf:
          - $ref: '#/components/schemas/EarthShape'
            description: 'The figure of the Earth: `sphere` (default) or `wgs84`.'
          - type: 'null'
        time:
          oneOf:
          - $ref: '#/components/schemas/Time'
            description: The instant. An analytic medium needs none.
          - type: 'null'
        f107:
          type:
          - number
          - 'null'
          format: double
          description: |-
            The smoothed 10.7 cm solar flux, in solar flux units. A server that has space weather looks
            it up if it is left out, and likewise `kp`, `ap`, `by`, `xray_w_m2` and `protons_pfu`.
          maximum: 500
          minimum: 50
        sunspot_number:
          type:
          - number
          - 'null'
          format: double
          description: |-
            In place of `f107`: the 12-month smoothed number on the scale in use before 2015 (version
            1). For today's numbers use `sunspot_number_v2`.
          maximum: 400
          minimum: 0
        sunspot_number_v2:
          type:
          - number
          - 'null'
          format: double
          description: 'In place of `f107`: the 12-month smoothed number as SILSO has published it since July 2015.'
          maximum: 570
          minimum: 0
        kp:
          oneOf:
          - $ref: '#/components/schemas/Kp'
            description: Geomagnetic activity. The default is 2, with a warning.
          - type: 'null'
        ap:
          oneOf:
          - $ref: '#/components/schemas/ApIndex'
            description: Recent geomagnetic activity, which improves the storm term.
          - type: 'null'
        by:
          oneOf:
          - $ref: '#/components/schemas/BySign'
            description: The sign of By, for the high-latitude models.
          - type: 'null'
        observations:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Observation'
          description: |-
            Ionosonde soundings, which correct `global` and `blended`. Those within 8 days of `time`
            are used.
          maxItems: 100000
        ionosondes:
          type:
          - boolean
          - 'null'
          description: |-
            On a server that has ionosondes, a request without `observations` uses their last week of
            soundings. Send false to do without them.
        xray_w_m2:
          oneOf:
          - $ref: '#/components/schemas/XrayFlux'
            description: A flare, which absorbs on the day side in `global` and `blended`.
          - type: 'null'
        protons_pfu:
          type:
          - number
          - 'null'
          format: double
          description: The flux of solar protons above 10 MeV, which absorb in the polar caps of those models.
          maximum: 1000000
          minimum: 0
        ionosphere:
          oneOf:
          - $ref: '#/components/schemas/Ionosphere'
            description: The model of the ionosphere.
          - type: 'null'
        smoothing:
          oneOf:
          - $ref: '#/components/schemas/Smoothing'
            description: How the sampled model is fitted for the tracer.
          - type: 'null'
        environment_id:
          type:
          - string
          - 'null'
          description: The `environment.id` of an earlier answer. It stands in for all the other shared fields.
          pattern: ^[0-9a-f]{32}$
        reports:
          oneOf:
          - $ref: '#/components/schemas/ReportsField'
            description: The log. The default is the reports that hfray was started with.
          - type: 'null'
        id:
          type:
          - string
          - 'null'
          description: The station's call sign, as in the log. The default is the station that is in most reports.
        antenna:
          oneOf:
          - $ref: '#/components/schemas/Antenna'
            description: The antenna that it is believed to have, for sending and receiving; isotropic by default.
          - type: 'null'
        noise:
          oneOf:
          - $ref: '#/components/schemas/NoiseChoice'
            description: The man-made noise that it is believed to have; residential by default.
          - type: 'null'
        power_w:
          type:
          - number
          - 'null'
          format: double
          description: Its power, for the reports that state none. The default is `50`.
          maximum: 10000000
          minimum: 1.0e-6
          x-default: 50
      additionalProperties: false
    StationResponse:
      type: object
      description: How a station does against the prediction.
      required:
      - environment
      - summary
      - verdict
      - usual_offset_db
      - offsets
      - warnings
      properties:
        environment:
          $ref: '#/components/schemas/EnvironmentUsed'
          description: The model, its drivers at the station's newest report, and what became of the reports.
        id:
          type:
          - string
          - 'null'
          description: The station. Absent if the log does not name it.
        summary:
          type: string
          description: Whether its antenna is working, in one sentence.
        verdict:
          $ref: '#/components/schemas/Verdict'
          description: The same in one word.
        usual_offset_db:
          type: number
          format: double
          description: The offset of the usual real station, against which the verdicts are reached.
        offsets:
          type: array
          items:
            $ref: '#/components/schemas/StationOffset'
          description: 'For sending and then for receiving: the whole, each band, each direction, and each band in each direction.'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Caveats on this answer.
    Sweep:
      oneOf:
      - type: number
      - type: array
        items:
          type: number
        minItems: 1
      - type: object
        required:
        - from
        - to
        - step
        properties:
          from:
            type: number
          to:
            type: number
          step:
            type: number
            exclusiveMinimum: 0
        additionalProperties: false
      description: A number, an array, or a range with both ends included. If `step` does not divide the range, the last step is shorter.
    SystemUsed:
      type: object
      description: The transmitter's power and the signal's needs, as they were used.
      required:
      - power_w
      - bandwidth_hz
      - required_snr_db
      - required_reliability
      properties:
        power_w:
          type: number
          format: double
          description: The power into the transmitting antenna.
        bandwidth_hz:
          type: number
          format: double
          description: The bandwidth that every `snr_db` is in.
        required_snr_db:
          type: number
          format: double
          description: The SNR that the signal needs, in that bandwidth.
        required_reliability:
          type: number
          format: double
          description: The reliability at which a frequency counts as usable.
    Time:
      type: string
      description: An ISO 8601 time from 1900 to 2199, or `now`. A time without a zone is UTC.
      examples:
      - '1991-07-15T18:00:00Z'
      - 1991-07-15 18:00
      - '2024-05-11T02:00+02:00'
    TraceRequest:
      type: object
      description: A request for a fan of rays.
      required:
      - elevation_deg
      properties:
        tx:
          oneOf:
          - $ref: '#/components/schemas/Place'
            description: The transmitter.
          - type: 'null'
        rx:
          oneOf:
          - $ref: '#/components/schemas/Place'
            description: The receiver.
          - type: 'null'
        path:
          oneOf:
          - $ref: '#/components/schemas/WayChoice'
            description: |-
              The `short` (default) or the `long` way round to `rx`. A link, a forecast or a network also
              takes `both`, and gives the better way at each frequency.
          - type: 'null'
        earth:
          oneOf:
          - $ref: '#/components/schemas/EarthShape'
            description: 'The figure of the Earth: `sphere` (default) or `wgs84`.'
          - type: 'null'
        time:
          oneOf:
          - $ref: '#/components/schemas/Time'
            description: The instant. An analytic medium needs none.
          - type: 'null'
        f107:
          type:
          - number
          - 'null'
          format: double
          description: |-
            The smoothed 10.7 cm solar flux, in solar flux units. A server that has space weather looks
            it up if it is left out, and likewise `kp`, `ap`, `by`, `xray_w_m2` and `protons_pfu`.
          maximum: 500
          minimum: 50
        sunspot_number:
          type:
          - number
          - 'null'
          format: double
          description: |-
            In place of `f107`: the 12-month smoothed number on the scale in use before 2015 (version
            1). For today's numbers use `sunspot_number_v2`.
          maximum: 400
          minimum: 0
        sunspot_number_v2:
          type:
          - number
          - 'null'
          format: double
          description: 'In place of `f107`: the 12-month smoothed number as SILSO has published it since July 2015.'
          maximum: 570
          minimum: 0
        kp:
          oneOf:
          - $ref: '#/components/schemas/Kp'
            description: Geomagnetic activity. The default is 2, with a warning.
          - type: 'null'
        ap:
          oneOf:
          - $ref: '#/components/schemas/ApIndex'
            description: Recent geomagnetic activity, which improves the storm term.
          - type: 'null'
        by:
          oneOf:
          - $ref: '#/components/schemas/BySign'
            description: The sign of By, for the high-latitude models.
          - type: 'null'
        observations:
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Observation'
          description: |-
            Ionosonde soundings, which correct `global` and `blended`. Those within 8 days of `time`
            are used.
          maxItems: 100000
        ionosondes:
          type:
          - boolean
          - 'null'
          description: |-
            On a server that has ionosondes, a request without `observations` uses their last week of
            soundings. Send false to do without them.
        xray_w_m2:
          oneOf:
          - $ref: '#/components/schemas/XrayFlux'
            description: A flare, which absorbs on the day side in `global` and `blended`.
          - type: 'null'
        protons_pfu:
          type:
          - number
          - 'null'
          format: double
          description: The flux of solar protons above 10 MeV, which absorb in the polar caps of those models.
          maximum: 1000000
          minimum: 0
        ionosphere:
          oneOf:
          - $ref: '#/components/schemas/Ionosphere'
            description: The model of the ionosphere.
          - type: 'null'
        smoothing:
          oneOf:
          - $ref: '#/components/schemas/Smoothing'
            description: How the sampled model is fitted for the tracer.
          - type: 'null'
        environment_id:
          type:
          - string
          - 'null'
          description: The `environment.id` of an earlier answer. It stands in for all the other shared fields.
          pattern: ^[0-9a-f]{32}$
        frequency_mhz:
          oneOf:
          - $ref: '#/components/schemas/Frequencies'
            description: |-
              Frequencies from 0.1 to 300 MHz: a number, a band such as "20m", an array or {"from", "to",
              "step"}. It or `frequency_khz` is required.
          - type: 'null'
        frequency_khz:
          oneOf:
          - $ref: '#/components/schemas/Sweep'
            description: In place of `frequency_mhz`.
          - type: 'null'
        elevation_deg:
          $ref: '#/components/schemas/Sweep'
          description: |-
            Launch elevations from 0 to 90 degrees, or from −90 if `tx` is raised: a number, an array or
            {"from", "to", "step"}.
        azimuth_deg:
          oneOf:
          - $ref: '#/components/schemas/Sweep'
            description: |-
              Launch azimuths, clockwise from north. The default is towards `rx`; with this, `rx` is
              optional. At a pole, north is as it is just off the pole on the meridian of `lon`.
          - type: 'null'
        mode:
          oneOf:
          - $ref: '#/components/schemas/Modes'
            description: The magneto-ionic modes. The default is `O`.
          - type: 'null'
        max_hops:
          type:
          - integer
          - 'null'
          description: The most landings of each ray. The default is enough to pass `rx`, or 1 without it.
          maximum: 100
          minimum: 1
        points:
          type:
          - boolean
          - 'null'
          description: Whether to give each ray's track. The default is `true`.
          x-default: true
        point_error_km:
          type:
          - number
          - 'null'
          format: double
          description: How far straight lines between the points may stray from the ray. The default is `0.5`.
          maximum: 100
          minimum: 0.01
          x-default: 0.5
        tolerance_km:
          type:
          - number
          - 'null'
          format: double
          description: The integration error aimed at in the landing point of one hop. The default is `0.01`.
          maximum: 10
          minimum: 1.0e-6
          x-default: 0.01
        doppler:
          type:
          - boolean
          - 'null'
          description: |-
            Whether to compute `doppler_hz` from the model's change with time. Without it `doppler_hz` is
            not computed and is 0, except in an analytic medium. The default is `false`.
          x-default: false
        wave_normals:
          type:
          - boolean
          - 'null'
          description: |-
            Whether the points also give the wave normal, the refractive index and the angle to the
            magnetic field. The default is `false`.
          x-default: false
        focusing:
          type:
          - boolean
          - 'null'
          description: |-
            Whether each landing gives `focusing_db`. That takes three more rays for each, which count
            against the limit on rays. The default is `false`.
          x-default: false
      allOf:
      - anyOf:
        - required:
          - tx
          properties:
            tx:
              $ref: '#/components/schemas/Place'
        - required:
          - environment_id
          properties:
            environment_id:
              type: string
      additionalProperties: false
    TraceResponse:
      type: object
      description: A fan of rays.
      required:
      - environment
      - path
      - warnings
      - doppler_computed
      - rays
      properties:
        environment:
          $ref: '#/components/schemas/EnvironmentUsed'
          description: The ionosphere that the rays went through.
        path:
          $ref: '#/components/schemas/PathUsed'
          description: The reference great circle.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Caveats on this answer.
        doppler_computed:
          type: boolean
          description: |-
            Whether `doppler_hz` was computed: with `"doppler": true`, and always in an analytic medium.
            If not, every `doppler_hz` is a 0 that means nothing.
        rays:
          type: array
          items:
            $ref: '#/components/schemas/TracedRay'
          description: 'In the order frequency, mode, azimuth, elevation: elevation changes fastest.'
    TracedRay:
      type: object
      description: One ray of a fan.
      required:
      - frequency_mhz
      - mode
      - azimuth_deg
      - elevation_deg
      - outcome
      - hops
      properties:
        frequency_mhz:
          type: number
          format: double
          description: The wave's frequency.
        mode:
          $ref: '#/components/schemas/Mode'
          description: The magneto-ionic mode.
        azimuth_deg:
          type: number
          format: double
          description: The launch azimuth of the wave normal, as it was asked for.
        elevation_deg:
          type: number
          format: double
          description: The launch elevation of the wave normal.
        outcome:
          $ref: '#/components/schemas/Outcome'
          description: Why the ray ended.
        hops:
          type: array
          items:
            $ref: '#/components/schemas/Hop'
          description: One record for each landing.
        crossings:
          type: array
          items:
            $ref: '#/components/schemas/HeightCrossing'
          description: Each passage through the height of a raised `rx`, in order. Absent if there is none.
        end:
          oneOf:
          - $ref: '#/components/schemas/Hop'
            description: Where a ray that did not end on the ground stopped.
          - type: 'null'
        points:
          oneOf:
          - $ref: '#/components/schemas/Points'
            description: The ray's track, unless `points` was false.
          - type: 'null'
    VariableNames:
      oneOf:
      - type: string
      - type: array
        items:
          type: string
        minItems: 1
      description: A NetCDF variable's name, or its path such as `ionosphere/ne`, or a list of them.
    Verdict:
      type: string
      description: What the figures bear out.
      enum:
      - working
      - weak
      - unsure
      - partly
    Warning:
      type: object
      description: A caveat on an answer.
      required:
      - code
      - message
      properties:
        code:
          type: string
          description: A stable name in snake case, for programs to match on.
        message:
          type: string
          description: What happened, and what to do about it.
    Wave:
      type: object
      description: |-
        A travelling disturbance. It multiplies the density at every height by
        1 + amplitude × cos(phase), and moves with `time`.
      required:
      - amplitude
      - wavelength_km
      - period_min
      - bearing_deg
      properties:
        amplitude:
          type: number
          format: double
          description: 'As a share of the density: 0.05 is 5 %.'
          maximum: 0.9
          minimum: 0
        wavelength_km:
          type: number
          format: double
          description: From crest to crest, over the ground.
          maximum: 20000
          minimum: 10
        period_min:
          type: number
          format: double
          description: The time between crests at one place.
          maximum: 1440
          minimum: 1
        bearing_deg:
          type: number
          format: double
          description: The direction in which it travels, clockwise from north at `origin`.
          maximum: 360
          minimum: -360
        origin:
          oneOf:
          - $ref: '#/components/schemas/Place'
            description: |-
              The place where it has that bearing: by default `tx`, or a profile's `at`. Give one to have
              the very same wave in requests from different places.
          - type: 'null'
      additionalProperties: false
    Way:
      type: string
      description: Which way round the Earth.
      enum:
      - short
      - long
    WayChoice:
      type: string
      description: Which way round the Earth is asked for.
      enum:
      - short
      - long
      - both
    XrayFlux:
      oneOf:
      - type: number
        maximum: 0.01
        minimum: 0
      - type: string
        pattern: ^[ABCMXabcmx]([0-9]([.,][0-9]+)?|[1-9][0-9])?$
      description: The Sun's flux from 0.1 to 0.8 nm in W/m², or a flare's class such as `M5` or `X2.2`.
  responses:
    Malformed:
      description: The body could not be read.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Unauthorized:
      description: The server has API keys, and none of them was sent.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    NotFound:
      description: The environment has expired. Send the full request again.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    NotAcceptable:
      description: The Accept header allows none of the formats.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    TooSlow:
      description: The body arrived too slowly.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    BodyTooLarge:
      description: The body is past its limit, before or after decompression.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    UnsupportedEncoding:
      description: The Content-Encoding is not gzip.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Refused:
      description: A field is not valid, data is missing, or the work is past a limit.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Fault:
      description: A bug in hfray.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Unavailable:
      description: The server is busy, is stopping, or has yet to read a feed. Retry-After gives the seconds to wait.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
  securitySchemes:
    apiKey:
      type: http
      scheme: bearer
      description: Needed on /v1 only if the server was started with keys.
