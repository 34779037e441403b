CREATE TABLE public.fleet (
    name character varying(100) NOT NULL,
    present boolean NOT NULL,
    version bigint NOT NULL,
    stamp bigint NOT NULL,
    devices integer NOT NULL,
    weight bigint NOT NULL,
    log_weight bigint NOT NULL,
    last_segment bigint NOT NULL,
    series_version bigint DEFAULT 0 NOT NULL,
    network_version bigint DEFAULT 0 NOT NULL,
    network_weight bigint DEFAULT 0 NOT NULL
);
CREATE TABLE public.flyway_schema_history (
    installed_rank integer NOT NULL,
    version character varying(50),
    description character varying(200) NOT NULL,
    type character varying(20) NOT NULL,
    script character varying(1000) NOT NULL,
    checksum integer,
    installed_by character varying(100) NOT NULL,
    installed_on timestamp without time zone DEFAULT now() NOT NULL,
    execution_time integer NOT NULL,
    success boolean NOT NULL
);
CREATE TABLE public.network (
    fleet character varying(100) NOT NULL,
    number integer NOT NULL,
    body bytea NOT NULL
);
CREATE TABLE public.segment (
    fleet character varying(100) NOT NULL,
    number bigint NOT NULL,
    stamp bigint NOT NULL,
    weight bigint NOT NULL,
    body bytea NOT NULL
);
CREATE TABLE public.series (
    fleet character varying(100) NOT NULL,
    name character varying(100) NOT NULL,
    version bigint NOT NULL,
    weight bigint NOT NULL,
    body bytea NOT NULL
);
INSERT INTO public.fleet VALUES ('stored', true, 3, -4507244793628475615, 2, 6604, 1776, 3, 0, 1, 4816);
INSERT INTO public.fleet VALUES ('gone', false, 2, 0, 0, 0, 0, 1, 0, 0, 0);
INSERT INTO public.flyway_schema_history VALUES (1, '1', 'fleets', 'SQL', 'V1__fleets.sql', -1289981475, 'postgres', '2026-12-25 06:14:33.540248', 28, true);
INSERT INTO public.flyway_schema_history VALUES (2, '2', 'series', 'SQL', 'V2__series.sql', -1946134993, 'postgres', '2026-12-25 06:14:33.669003', 46, true);
INSERT INTO public.flyway_schema_history VALUES (3, '3', 'network', 'SQL', 'V3__network.sql', 1645326519, 'postgres', '2026-12-25 06:14:33.784984', 39, true);
INSERT INTO public.network VALUES ('stored', 0, '\x789c63648000662066492fca4c71d871ee56f48a84452041b6a4d2e2a4c422879c7ba2311bfdef828592f38bf252e1428c0e9910fd07f41960801188f9c28af34b8b9253f582c1149225205926281bcc77d8e97b6fe7b2058c30ed075682f8f3ff1dd8fa0a6c1a84bf80dd61ebcbff40f00fa6d741e8ece32b778ff21d30383623e2bec32afb676ad3df38ee9bb9fff9860f8666b9f7a1fc8d107e9e2a1a5f1daa9f1f4dff0ca8fe0738ccdb04d5af8666ff4afb0f81af5be5760441dd2716529498579c965f949b5aa4575c9a545c925892999f1702f53e08b0a005072cf0b0897380b07df63b89935bff5fd8bfb0e47cf31fabb2fdd110befdc492f37582fb1fa1f319d0c0fe2d2753323a9ebcb77ff97b6fd36a396d7b287f3f948fae1e433f9af984dc43d03c12dd43c8bfe8ee41d74fd07c34f710723fbd0121f711f29f03df875347377fbd75c039acee909c513221fb0e40d53b00d5ef9e50b902dd7c4ac38b907bd0ed27e45f6abb8790fda40274f308f11dd44d6688b8fd483910cbb84fad44fd0303a43c6072d00197be771c2ac065f542a018a74f665eaa5e6e62669e0f03a4e46064c02c7099b088b181b0835a38e37e8329d10798ed2c0ab3d27e1de055dc28b626b3dcfe235fcdd7940586507e199c0f55ef00543fffe9316d07a8fafd1ff96a3903a2dda0fc32181f4dbf3ed4be28a87d3fd0e4f5d0f4bb40ed8b82daa78926ef0cd55f81e6de52b879a8f6fd84eaaf40736f29dc3c54fbb448f52fa9e149a67f490d4fe2fd4b6278c25326b43900a38180cf39b1203139b324bf482f29312fdb194ff28489210370f2b4095ca6662c12c366bffe3fac0d8017ec81aadf4fa47a7430d4ec23d57e52ed2364ff10b00f56fca1039018b74f7e620a307566a71655322092270c33399840d43a48791707b9ac38e550896a86fd07ecce4017b77f00a5dfa58181fd8733207016591d9f7b2ab07d9d08ca2eb99939390c98b985e18008aab10e390770050451c0fe0dd4191f6782c0acfd50e7300200ed414cf4');
INSERT INTO public.segment VALUES ('stored', 1, -1737197912292321421, 256, '\x01');
INSERT INTO public.segment VALUES ('stored', 2, 9001336064933963785, 1202, '\x0144000000000000000200076261747465727900006e010b63617061636974794b7768402b0000000000006e0203736f633fd00000000000006e030b6d61784368617267654b7740140000000000006e040e6d61784469736368617267654b7740126666666666666e05066d696e536f6300000000000000006e06066d6178536f633ff00000000000006e070775736167654b7700000000000000006e0810636861726765456666696369656e63793ff00000000000006e0913646973636861726765456666696369656e63793ff00000000000006e0a1473656c66446973636861726765506572486f75720000000000000000770b04736974650c04686f6d65004400000000000000020c0b006e0d0a626173654c6f61644b7740040000000000006e0e0b706f776572466163746f723feccccccccccccd770f036275731006636f726e657277110670686173657312016200440000000000000002130772656d6f7665640b006e0d000000000000000000');
INSERT INTO public.segment VALUES ('stored', 3, -4507244793628475615, 318, '\x0158000772656d6f766564');
ALTER TABLE ONLY public.fleet
    ADD CONSTRAINT fleet_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.flyway_schema_history
    ADD CONSTRAINT flyway_schema_history_pk PRIMARY KEY (installed_rank);
ALTER TABLE ONLY public.network
    ADD CONSTRAINT network_pkey PRIMARY KEY (fleet, number);
ALTER TABLE ONLY public.segment
    ADD CONSTRAINT segment_pkey PRIMARY KEY (fleet, number);
ALTER TABLE ONLY public.series
    ADD CONSTRAINT series_pkey PRIMARY KEY (fleet, name);
CREATE INDEX flyway_schema_history_s_idx ON public.flyway_schema_history USING btree (success);
